// Time, the controls and the running totals.

const PLAY_S = 25;  // A whole run, at normal speed.
const SPEEDS = [["Normal", 1], ["Fast", 3], ["Slow", 0.25]];  // The button goes through them in turn.
const byId = id => document.getElementById(id);
const panels = [...document.querySelectorAll(".side")], slider = byId("time"), chart = byId("chart");
const maps = panels.map(panel => panel.querySelector("canvas"));
const inHours = Math.max(...film.sides.map(side => side.spent_s.at(-1))) >= 10 * 3600;
// For each total: its unit in the data, how that is written, and which way is better.
const TOTALS = { queueing: [1, "", -1], arrived: [1, "", 1], spent_s: inHours ? [3600, " h", -1] : [60, " min", -1] };
const player = { timeS: beginS, playing: false, speed: 0, hovered: -1, lastMs: null, requested: false };

function clock(timeS) {
  const seconds = Math.round(timeS - beginS), minutes = Math.floor(seconds / 60);
  const withinHour = `${minutes % 60}\u00a0min\u00a0${String(seconds % 60).padStart(2, "0")}\u00a0s`;
  return minutes < 60 ? withinHour : `${Math.floor(minutes / 60)}\u00a0h ${withinHour}`;
}

function write(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

function showTotals(panel, side, timeS) {
  // A run that was stopped with vehicles stuck adds no more time, which must not look like a saving.
  const fair = film.sides.every(each => each.cleared || timeS <= each.end_s);
  for (const [key, [unit, suffix, better]] of Object.entries(TOTALS)) {
    const [value, reference] = [side, film.sides[0]].map(each => Math.round(totalAt(each, key, timeS) / unit));
    const box = panel.querySelector(`[data-total=${key}]`), change = fair ? value - reference : 0, mark = box.querySelector("small");
    write(box.querySelector("b"), whole(value) + suffix);
    write(mark, change ? `${change < 0 ? "−" : "+"}${whole(Math.abs(change))}${suffix}` : "");
    mark.className = change * better > 0 ? "better" : "worse";
  }
  const waiting = Math.round(totalAt(side, "waiting", timeS));
  const outside = waiting >= Math.max(0.02 * mostTravelling, 1) ? `${whole(waiting)} waiting to set off` : "";
  write(panel.querySelector(".status"), timeS >= side.end_s ? side.ending : outside);
}

function showRoad(pointed, queues, aiming) {
  const isNear = pointed >= 0;
  const help = aiming ? "The arrow keys move the map under the crosshair." : "Point at a road or tap it for its name.";
  const [left, right] = queues.map(side => whole(side[pointed] ?? 0));
  const effects = lasting(player.timeS).filter(each => each.roads.includes(pointed)).map(each => each.now);
  write(byId("road"), isNear ? roads[pointed].label : "");
  write(byId("state"), [...new Set(effects)].join(" "));
  write(byId("queue"), isNear ? `Vehicles queueing: left ${left}, right ${right}` : "");
  write(byId("help"), isNear && !aiming ? "" : help);
}

function show() {
  const { timeS } = player;
  const queues = film.sides.map(side => queuesAt(side, timeS));
  const aimed = maps.findIndex(isAiming);
  if (aimed >= 0) view.chosen = null;
  let pointed = player.hovered >= 0 ? player.hovered : view.chosen?.index ?? -1;
  if (aimed >= 0) pointed = roadAt(film.sides[aimed], timeS, view.width / 2, view.height / 2, AIM_PX);
  panels.forEach((panel, i) => {
    drawMap(maps[i], queues[i], timeS, pointed, film.detours[i]);
    showTotals(panel, film.sides[i], timeS);
  });
  showRoad(pointed, queues, aimed >= 0);
  drawChart(chart, timeS);
  placeWorst(byId("worst"), chart);
  write(byId("speed"), SPEEDS[player.speed][0]);
  slider.value = timeS;
  slider.setAttribute("aria-valuetext", clock(timeS));
  write(byId("clock"), clock(timeS));
  byId("play").setAttribute("aria-label", player.playing ? "Pause" : "Play");
  document.body.classList.toggle("zoomed", view.zoom > 1);
}

function tick(nowMs) {
  player.requested = false;
  if (player.playing) {
    const passedS = Math.min(nowMs - (player.lastMs ?? nowMs), 250) / 1000;
    player.timeS = Math.min(player.timeS + passedS * SPEEDS[player.speed][1] * (endS - beginS) / PLAY_S, endS);
    player.playing = player.timeS < endS;
    refresh();
  }
  player.lastMs = player.playing ? nowMs : null;
  show();
}

function refresh() {
  if (!player.requested) requestAnimationFrame(tick);
  player.requested = true;
}

function seek(timeS) {
  Object.assign(player, { timeS: clamp(timeS, beginS, endS), playing: false });
}

function togglePlay() {
  if (player.timeS >= endS) player.timeS = beginS;
  player.playing = !player.playing;
}

const BUTTONS = {
  play: togglePlay,
  speed: () => player.speed = (player.speed + 1) % SPEEDS.length,
  worst: () => seek(worstS),
  in: () => zoomView(1.6),
  out: () => zoomView(1 / 1.6),
  fit: () => moveView({ ...middle, zoom: 1 }),
};
const KEYS = {
  " ": togglePlay, "+": BUTTONS.in, "=": BUTTONS.in, "-": BUTTONS.out, 0: BUTTONS.fit,
  ArrowLeft: () => seek(film.time_s.findLast(each => each < player.timeS) ?? beginS),
  ArrowRight: () => seek(film.time_s.find(each => each > player.timeS) ?? endS),
};

for (const [id, act] of Object.entries(BUTTONS)) byId(id).addEventListener("click", () => (act(), refresh()));
// What is clicked does not keep the focus, so the keys mean the same after a click as before it.
document.addEventListener("click", event => event.detail && document.activeElement.blur());
document.addEventListener("keydown", event => {
  const taken = event.defaultPrevented || (event.key === " " && event.target.matches("button"));
  if (taken || event.ctrlKey || event.metaKey || event.altKey || !KEYS[event.key]) return;
  event.preventDefault();
  KEYS[event.key]();
  refresh();
});
Object.assign(slider, { min: beginS, max: endS });
slider.addEventListener("input", () => (seek(slider.valueAsNumber > endS - 1e-3 ? endS : slider.valueAsNumber), refresh()));
watchTimeline(chart, () => player.timeS, timeS => (seek(timeS), refresh()));
maps.forEach((map, i) => watchGestures(map, film.sides[i], refresh));
byId("worst").hidden = !film.sides.some(side => side.queueing.some(Boolean));
new ResizeObserver(([{ contentRect: { width, height } }]) => {
  moveView({ width, height });
  show();
}).observe(maps[0]);
document.body.classList.toggle("crowded", film.sides.some(side => side.arrived.at(-1) + mostTravelling >= 50000));
byId("ramp").style.background = `linear-gradient(to right, ${RAMP})`;

if (matchMedia("(prefers-reduced-motion: reduce)").matches) {
  seek(worstS);
} else {
  togglePlay();
}
refresh();
