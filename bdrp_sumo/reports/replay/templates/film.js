// The data that film.py packed, and its values between two frames.

const film = JSON.parse(document.getElementById("film").textContent);
const beginS = film.time_s[0], endS = film.time_s.at(-1);
const DIGITS = [];
[..."ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"].forEach((letter, digit) => {
  DIGITS[letter.charCodeAt(0)] = digit;
});

const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
const whole = value => Math.round(value).toLocaleString("en");

function unpack(text) {
  const numbers = [];
  for (let i = 0, value = 0, unit = 1; i < text.length; i++) {
    const digit = DIGITS[text.charCodeAt(i)];
    value += (digit & 31) * unit;
    unit *= 32;
    if (digit < 32) {
      numbers.push(value);
      value = 0;
      unit = 1;
    }
  }
  return numbers;
}

// A road's points run back from its end, as its queue does. They are in metres, with y downwards.
const roads = (() => {
  const [points, moves, junctions, lanes, storage, avoided] =
    ["points", "moves", "junctions", "lanes", "storage", "avoided"].map(key => unpack(film.roads[key]));
  let read = 0, x = 0, y = 0;
  const move = () => (moves[read] % 2 ? -(moves[read++] + 1) : moves[read++]) / 2 / film.roads.points_per_m;
  return film.roads.labels.map((label, i) => {
    const line = Array.from({ length: points[i] }, () => ({ x: x += move(), y: y -= move(), backM: 0 })).reverse();
    line.forEach((point, k) => {
      const ahead = line[k - 1] ?? point, behind = line[k + 1] ?? point;
      const span = Math.hypot(ahead.x - behind.x, ahead.y - behind.y) || 1;
      point.rightX = (behind.y - ahead.y) / span;
      point.rightY = (ahead.x - behind.x) / span;
      point.backM = ahead.backM + Math.hypot(ahead.x - point.x, ahead.y - point.y);
    });
    return {
      label, line, lengthM: line.at(-1).backM, from: junctions[2 * i], to: junctions[2 * i + 1],
      lanes: lanes[i], storage: storage[i], avoided: avoided[i],
    };
  });
})();

// A line stops at the rim of a junction. A road's `course` goes on across both, to the roads that are most straight on.
{
  const starts = [], ends = [];
  for (const { from, to, line } of roads) {
    (starts[from] ??= []).push(line.at(-1));
    (ends[to] ??= []).push(line[0]);
  }
  const straightOn = (point, others = [point]) => {
    const likeness = other => other.rightX * point.rightX + other.rightY * point.rightY;
    return others.reduce((best, other) => likeness(other) > likeness(best) ? other : best);
  };
  for (const road of roads) {
    road.course = [straightOn(road.line[0], starts[road.to]), ...road.line, straightOn(road.line.at(-1), ends[road.from])];
  }
}

// The moment with most vehicles in queues, on either map.
const worstS = (() => {
  const queueing = film.time_s.map((_, i) => Math.max(...film.sides.map(side => side.queueing[i])));
  return film.time_s[queueing.indexOf(Math.max(...queueing))];
})();

const lasting = timeS => film.incidents.filter(each => each.begin_s <= timeS && timeS < each.end_s);

// The frames on either side of a time, and how far it is from the one to the other.
function locate(timeS) {
  const before = Math.max(film.time_s.findLastIndex(each => each <= timeS), 0);
  const after = Math.min(before + 1, film.time_s.length - 1);
  return [before, after, after > before ? (timeS - film.time_s[before]) / (film.time_s[after] - film.time_s[before]) : 0];
}

function totalAt(side, key, timeS) {
  const [before, after, share] = locate(timeS);
  return side[key][before] + share * (side[key][after] - side[key][before]);
}

function queuesAt(side, timeS) {
  const [before, after, share] = locate(timeS), queues = new Float32Array(roads.length);
  for (const [frame, weight] of [[before, 1 - share], [after, share]]) {
    const numbers = unpack(side.frames[frame]);
    for (let i = 0, road = 0; i < numbers.length; i += 2) queues[road += numbers[i]] += weight * numbers[i + 1];
  }
  return queues;
}

// Match a canvas to its size on the screen, and clear it. It is then drawn on in CSS pixels.
function freshPen(canvas, width = canvas.clientWidth, height = canvas.clientHeight) {
  const ratio = Math.min(devicePixelRatio, 2), pen = canvas.getContext("2d");
  const [across, down] = [width, height].map(size => Math.max(Math.round(size * ratio), 1));
  if (canvas.width !== across || canvas.height !== down) Object.assign(canvas, { width: across, height: down });
  pen.setTransform(ratio, 0, 0, ratio, 0, 0);
  pen.clearRect(0, 0, width + 1, height + 1);
  return Object.assign(pen, { lineCap: "round", lineJoin: "round", font: "12px system-ui, sans-serif" });
}
