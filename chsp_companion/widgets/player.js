// The line in motion, from the data of film.py. JupyterLab runs this through anywidget, and the book as it is.
const HANDLING = 0.2; // the share of a move that is drawn as lifting, and again as lowering
const BEAT = 1000; // milliseconds from event to event, for those who ask for less motion
const SPEEDS = [0.25, 0.5, 1, 2, 4];

const clamp = (x) => Math.max(0, Math.min(1, x));
const mix = (from, to, share) => from + (to - from) * share;
const percent = (share) => `${100 * share}%`;

function add(parent, tag, name, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), { className: `chsp-${name}` }, properties));
}

// Where a leg has got to: its row on the diagram, and its place and height as seen from the side.
function along(leg, time) {
  const share = clamp((time - leg.begin) / (leg.end - leg.begin || 1));
  const row = mix(leg.row_from, leg.row_to, share);
  if (leg.kind !== "move") return { row, place: row, height: 0 };
  const place = mix(leg.row_from, leg.row_to, clamp((share - HANDLING) / (1 - 2 * HANDLING)));
  return { row, place, height: clamp(Math.min(share, 1 - share) / HANDLING) };
}

// Draws the tanks, and returns a function that puts the hoist and the carriers where they are at a time.
function sideView(parent, film, running) {
  const floor = add(parent, "div", "floor", { ariaHidden: "true" });
  const tanks = film.tanks.map(({ name, station }) => {
    const tank = add(floor, "div", station ? "station" : "tank", { title: name });
    add(tank, "div", "bath");
    add(tank, "div", "name", { textContent: name });
    if (station) add(tank, "div", "name chsp-small", { textContent: "station" });
    return tank;
  });
  const hoist = add(floor, "div", "hoist");
  const carriers = film.carriers.map(({ letter, colour }) =>
    add(floor, "div", "carrier", { textContent: letter, style: `border-color: ${colour}` }),
  );
  function put(element, place, height) {
    element.style.left = percent((place + 0.5) / tanks.length);
    element.style.setProperty("--height", height);
  }
  return (time, act, faults) => {
    const hook = along(act, time);
    put(hoist, hook.place, act.kind === "move" ? hook.height : 1);
    film.carriers.forEach(({ legs }, k) => {
      const leg = legs.find((leg) => running(leg, time));
      carriers[k].toggleAttribute("hidden", !leg);
      if (leg) put(carriers[k], along(leg, time).place, along(leg, time).height);
    });
    tanks.forEach((tank, row) => tank.classList.toggle("chsp-alarm", faults.some((fault) => fault.row === row)));
  };
}

// Shows the diagram of svg.py, and returns a function that moves a cursor over it.
function diagramView(parent, { html, times, rows }) {
  const area = add(parent, "div", "diagram", { innerHTML: html }).querySelector(".chsp-area");
  const cursor = add(area, "div", "cursor");
  const dot = add(area, "div", "dot");
  return (time, act) => {
    cursor.style.left = dot.style.left = percent((time - times[0]) / (times[1] - times[0]));
    dot.style.top = percent((rows[1] - along(act, time).row) / (rows[1] - rows[0]));
  };
}

function controls(parent, span, decimals) {
  const bar = add(parent, "div", "bar");
  const button = (textContent, title) => add(bar, "button", "button", { type: "button", textContent, title, ariaLabel: title });
  const made = {
    play: button("", "Play"),
    back: button("‹", "Previous event"),
    next: button("›", "Next event"),
    clock: add(bar, "input", "clock", { type: "range", max: span, step: 10 ** -decimals, ariaLabel: "time" }),
    speed: add(bar, "select", "speed", { title: "Speed of the film", ariaLabel: "speed of the film" }),
    reset: button("Reset", "Reset"),
  };
  SPEEDS.forEach((factor) => made.speed.add(new Option(`${factor}×`, factor, false, factor === 1)));
  made.play.classList.add("chsp-play");
  return made;
}

function render({ model, el }) {
  const film = model.get("film");
  const { span } = film;
  const tiny = span * 1e-9; // sums of floats that should be equal differ by less
  const decimals = Math.max(0, 2 - Math.floor(Math.log10(span)));
  const turns = [...film.hoist.flatMap((act) => [act.begin, act.end]), ...film.faults.map((fault) => fault.time)];
  const events = [0, ...turns.filter((time) => time > 0 && time < span), span].sort((a, b) => a - b);
  const lessMotion = matchMedia("(prefers-reduced-motion: reduce)");

  function running(leg, time) {
    const instant = Math.min(time + tiny, span - tiny);
    return leg.begin <= instant && instant < leg.end;
  }

  const root = add(el, "div", "player", { tabIndex: 0, role: "group", ariaLabel: "The line in motion" });
  const { play, back, next, clock, speed, reset } = controls(root, span, decimals);
  const drawSide = sideView(root, film, running);
  const words = add(root, "p", "words");
  const alarm = add(root, "p", "fault", { role: "alert" });
  const drawCursor = diagramView(root, film.diagram);
  add(root, "p", "small", { textContent: `Keys: space plays and pauses; ← and → go from event to event. ${film.note}` });
  alarm.hidden = !film.faults.length;
  // A new node in every frame would make the page's own style rules and observers run again.
  const [said, objection] = [words, alarm].map((paragraph) => paragraph.appendChild(new Text()));

  let time = model.get("value");
  let request = null; // for the next frame, while the film runs

  function show(now) {
    time = now;
    const act = film.hoist.find((act) => running(act, time)) ?? film.hoist[0];
    const faults = film.faults.filter((fault) => Math.abs(fault.time - time) <= tiny);
    const gliding = request !== null && !lessMotion.matches;
    const shown = gliding ? time.toFixed(decimals) : Number(time.toFixed(decimals + 2));
    drawSide(time, act, faults);
    drawCursor(time, act);
    clock.value = time;
    said.data = `At ${shown} ${film.unit} the hoist ${act.words}.`;
    objection.data = faults.map((fault) => `The checker objects: ${fault.words}.`).join(" ");
    if (!gliding) clock.ariaValueText = said.data;
  }

  function label(playing) {
    play.textContent = playing ? "❚❚" : "▶\ufe0e";
    play.title = play.ariaLabel = playing ? "Pause" : "Play";
  }

  function rest(at) {
    cancelAnimationFrame(request);
    request = null;
    label(false);
    show(at);
  }

  function restAndReport(at) {
    rest(at);
    model.set("value", at);
    model.save_changes();
  }

  const after = () => events.find((event) => event > time + tiny);
  const before = () => events.findLast((event) => event < time - tiny);

  // Goes on to a later time, unless a violation comes first. At the end the film starts again.
  function advance(target) {
    const passed = (fault) => (fault.time > time + tiny ? fault.time : fault.time + span);
    const stop = Math.min(...film.faults.map(passed));
    if (stop <= target + tiny) restAndReport(stop > span - tiny ? stop - span : stop);
    else show(target > span - tiny ? Math.max(0, target - span) % span : target);
  }

  function start() {
    let last = null;
    function frame(now) {
      request = requestAnimationFrame(frame);
      const elapsed = (now - (last ??= now)) * speed.value;
      if (lessMotion.matches && elapsed < BEAT) return;
      last = now;
      // A hidden tab gets no frames, and must not leap ahead when it is shown again.
      const glide = (Math.min(elapsed, 250 * speed.value) / 1000) * (span / film.seconds);
      advance(lessMotion.matches ? (after() ?? span) : time + glide);
    }
    request = requestAnimationFrame(frame);
    label(true);
  }

  play.onclick = () => (request === null ? start() : restAndReport(time));
  next.onclick = () => restAndReport(after() ?? 0);
  back.onclick = () => restAndReport(before() ?? span);
  reset.onclick = () => restAndReport(film.start);
  clock.oninput = () => rest(clock.valueAsNumber);
  clock.onchange = () => restAndReport(time);
  root.onkeydown = (event) => {
    const keys = { ArrowRight: next.onclick, ArrowLeft: back.onclick, Home: () => restAndReport(0) };
    if (event.target.tagName !== "BUTTON") keys[" "] = play.onclick; // a button has its own use for it
    if (event.target === speed || event.altKey || event.ctrlKey || event.metaKey) return;
    if (event.key === " " || event.key in keys) event.stopPropagation();
    if (!(event.key in keys)) return;
    event.preventDefault();
    keys[event.key]();
  };

  const follow = () => rest(model.get("value"));
  const told = (message) => rest(message.rest);
  model.on("change:value", follow);
  model.on("msg:custom", told);
  rest(time);
  return () => {
    cancelAnimationFrame(request);
    model.off("change:value", follow);
    model.off("msg:custom", told);
  };
}

export default { render };
