// The graph behind the time slider: vehicles still on their way, with the gap between the two runs shaded.

const INKS = ["#555", "#0072b2"], AHEAD = "#0072b230", BEHIND = "#d55e0050";
const THUMB_PX = 8, AXIS_PX = 17, TOP_PX = 15;
const mostTravelling = Math.max(1, ...film.sides.flatMap(side => side.travelling));

// The scale takes the room to the left of the slider.
function drawChart(canvas, slider, timeS) {
  const pen = freshPen(canvas), floor = canvas.clientHeight - AXIS_PX;
  const left = slider.offsetLeft + THUMB_PX, width = slider.clientWidth - 2 * THUMB_PX;
  const xOf = each => left + width * (Math.min(each, endS) - beginS) / (endS - beginS || 1);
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
  if (film.sides.some(side => side.queueing.some(Boolean))) markWorst(pen, xOf(worstS), canvas.clientWidth);

  const now = xOf(timeS);
  pen.fillStyle = "#1c1f23";
  pen.fillRect(left, floor - 1, now - left, 3);
  pen.fillRect(now - 0.75, TOP_PX, 1.5, floor - TOP_PX);
  pen.beginPath();
  pen.arc(now, floor, THUMB_PX - 1.5, 0, 2 * Math.PI);
  pen.fill();
}

function markWorst(pen, x, canvasWidth) {
  const words = canvasWidth < 220 ? "Worst" : "Worst queues";
  const fitsRight = x + 8 + pen.measureText(words).width < canvasWidth;
  Object.assign(pen, { fillStyle: RAMP.at(-2), textAlign: fitsRight ? "left" : "right" });
  pen.fill(new Path2D(`M${x} ${TOP_PX - 2} l-5 -9 h10 z`));
  pen.fillText(words, fitsRight ? x + 8 : x - 8, TOP_PX - 4);
}
