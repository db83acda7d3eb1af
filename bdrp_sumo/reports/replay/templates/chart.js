// The graph behind the time slider: vehicles still on their way, with the gap between the two runs shaded.

const INKS = ["#555", "#0072b2"], AHEAD = "#0072b230", BEHIND = "#d55e0050";
const THUMB_PX = 8, AXIS_PX = 17;
const mostTravelling = Math.max(1, ...film.sides.flatMap(side => side.travelling));

function drawChart(canvas, timeS) {
  const pen = freshPen(canvas), width = canvas.clientWidth, floor = canvas.clientHeight - AXIS_PX;
  const xOf = each => THUMB_PX + (width - 2 * THUMB_PX) * (each - beginS) / (endS - beginS || 1);
  const yOf = vehicles => floor - (floor - 4) * vehicles / mostTravelling;
  const trace = counts => counts.forEach((vehicles, i) => pen.lineTo(xOf(film.time_s[i]), yOf(vehicles)));
  const [theirs, ours] = film.sides.map(side => side.travelling);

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

  const now = xOf(timeS);
  pen.fillStyle = "#fff7";
  pen.fillRect(now, 0, width, floor);
  pen.fillStyle = "#cdd2d8";
  pen.fillRect(THUMB_PX, floor - 1, width - 2 * THUMB_PX, 3);
  const [unit, unitS] = endS - beginS > 4 * 3600 ? ["h", 3600] : endS - beginS > 240 ? ["min", 60] : ["s", 1];
  const step = Math.max(roundStep((endS - beginS || 1) / unitS * 150 / width), 1);
  Object.assign(pen, { fillStyle: "#555", textAlign: "center" });
  for (let tick = step, x; (x = xOf(beginS + tick * unitS)) < width - 22; tick += step) {
    pen.fillText(`${tick} ${unit}`, x, floor + 15);
  }
  pen.fillStyle = "#1c1f23";
  pen.fillRect(THUMB_PX, floor - 1, now - THUMB_PX, 3);
  pen.fillRect(now - 0.75, 0, 1.5, floor);
  pen.beginPath();
  pen.arc(now, floor, THUMB_PX - 1.5, 0, 2 * Math.PI);
  pen.fill();
}
