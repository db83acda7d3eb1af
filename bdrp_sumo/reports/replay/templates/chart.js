// The graph behind the time slider: vehicles still on their way, with the gap between the two runs shaded.

const INKS = ["#555", "#0072b2"], AHEAD = "#0072b230", BEHIND = "#d55e0050";
const THUMB_PX = 8, AXIS_PX = 17, TOP_PX = 15;
const mostTravelling = Math.max(1, ...film.sides.flatMap(side => side.travelling));

// The scale takes the room to the left of the time axis.
const SCALE_PX = 36;
const axisPx = canvas => canvas.clientWidth - SCALE_PX - THUMB_PX;
const xOfTime = (canvas, timeS) => SCALE_PX + axisPx(canvas) * (Math.min(timeS, endS) - beginS) / (endS - beginS || 1);
const timeOfX = (canvas, x) => beginS + (endS - beginS) * (x - SCALE_PX) / axisPx(canvas);

function drawChart(canvas, timeS) {
  const pen = freshPen(canvas), floor = canvas.clientHeight - AXIS_PX;
  const left = SCALE_PX, width = axisPx(canvas);
  const xOf = each => xOfTime(canvas, each);
  const yOf = vehicles => floor - (floor - TOP_PX) * vehicles / mostTravelling;
  const trace = counts => counts.forEach((vehicles, i) => pen.lineTo(xOf(film.time_s[i]), yOf(vehicles)));
  const [theirs, ours] = film.sides.map(side => side.travelling);

  const every = Math.max(roundStep(mostTravelling * Math.min(36 / (floor - TOP_PX), 1)), 1);
  pen.textAlign = "right";
  for (let vehicles = 0; vehicles <= mostTravelling; vehicles += every) {
    stroke(pen, [[left, yOf(vehicles)], [left + width, yOf(vehicles)]], "#e3e6ea", 1);
    pen.fillStyle = "#555";
    pen.fillText(vehicles.toLocaleString("en", { notation: "compact" }), left - THUMB_PX, yOf(vehicles) + 4);
  }
  pen.textAlign = "center";
  for (const { begin_s, end_s, label } of film.incidents) {
    const x = xOf(begin_s), across = Math.max(xOf(end_s) - x, 2);
    pen.fillStyle = `${INCIDENT}30`;
    pen.fillRect(x, TOP_PX, across, floor - TOP_PX);
    pen.fillStyle = INCIDENT;
    if (film.incidents.length === 1 && pen.measureText(label).width < across) pen.fillText(label, x + across / 2, floor - 6);
  }
  for (const [counts, colour] of [[theirs, AHEAD], [ours, BEHIND]]) {
    pen.beginPath();
    trace(counts);
    for (let i = ours.length; i--;) pen.lineTo(xOf(film.time_s[i]), yOf(Math.min(theirs[i], ours[i])));
    pen.fillStyle = colour;
    pen.fill();
  }
  [theirs, ours].forEach((counts, i) => {
    pen.beginPath();
    trace(counts);
    pen.setLineDash(i ? [] : [4, 4]);
    Object.assign(pen, { strokeStyle: INKS[i], lineWidth: i ? 2.2 : 1.6 }).stroke();
  });

  pen.fillStyle = "#cdd2d8";
  pen.fillRect(left, floor - 1, width, 3);
  const [unit, unitS] = endS - beginS > 4 * 3600 ? ["h", 3600] : endS - beginS > 240 ? ["min", 60] : ["s", 1];
  const unitsPerPx = (endS - beginS || 1) / unitS / width;
  const step = Math.max(roundStep(unitsPerPx * 125), 1);  // So labels are 50 to 125 px apart.
  pen.fillStyle = "#555";
  for (let tick = step, x; (x = xOf(beginS + tick * unitS)) < left + width - 14; tick += step) {
    pen.fillText(`${tick} ${unit}`, x, floor + 15);
  }

  const now = xOf(timeS);
  pen.fillStyle = "#1c1f23";
  pen.fillRect(left, floor - 1, now - left, 3);
  pen.fillRect(now - 0.75, TOP_PX, 1.5, floor - TOP_PX);
  pen.beginPath();
  pen.arc(now, floor, THUMB_PX - 1.5, 0, 2 * Math.PI);
  pen.fill();
}

// The button's arrow points at the moment, and its words stand on the side that has room.
function placeWorst(button, canvas) {
  const x = xOfTime(canvas, worstS), fitsRight = x + button.offsetWidth < canvas.clientWidth;
  button.style.flexDirection = fitsRight ? "row" : "row-reverse";
  button.style.left = `${fitsRight ? x - THUMB_PX : x + THUMB_PX - button.offsetWidth}px`;
}

// A finger that lands near the thumb takes it along from where it is. Anywhere else, the thumb comes to the pointer.
function watchTimeline(canvas, now, moveTo) {
  let gripPx = null;
  const follow = event => gripPx !== null && moveTo(timeOfX(canvas, event.offsetX - gripPx));
  canvas.addEventListener("pointerdown", event => {
    canvas.setPointerCapture(event.pointerId);
    const offPx = event.offsetX - xOfTime(canvas, now());
    gripPx = event.pointerType === "touch" && Math.abs(offPx) < 2.5 * THUMB_PX ? offPx : 0;
    follow(event);
  });
  canvas.addEventListener("pointermove", follow);
  canvas.addEventListener("lostpointercapture", () => gripPx = null);
  // Browsers hold back the first moves of a finger, in case it is a tap.
  canvas.addEventListener("touchstart", event => event.cancelable && event.preventDefault(), { passive: false });
}
