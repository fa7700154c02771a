// What only the browser can do for a panel.
const PATIENCE = 1500; // milliseconds
const HEAD_START = 400; // for the change itself, which a ping ahead of it would hold up
const NO_SHORTCUTS = "data-lm-suppress-shortcuts";

// Run All leaves the reader at a lesson's last cell, which is a link to its top. We follow it for them.
function leaveTheFoot() {
  const link = [...document.querySelectorAll(".jp-mod-active .chsp-way-back a")].find(inSight);
  link?.click();
  return link;
}

// A notebook in a tab behind another keeps its place and its size.
function inSight(element) {
  const box = element.getBoundingClientRect();
  return element.checkVisibility() && box.top > 0 && box.top < innerHeight;
}

// In a slider or a list JupyterLab takes ↑ for "go to the cell above", and d d for "delete this cell".
// We leave it only Escape, Shift+Enter and the likes of Ctrl+S. The control itself must carry the attribute.
function shareTheKeys(event) {
  const held = event.ctrlKey || event.metaKey || event.altKey;
  const forJupyter = held || event.key === "Escape" || (event.key === "Enter" && event.shiftKey);
  const control = event.target;
  control.toggleAttribute(NO_SHORTCUTS, !forJupyter);
  setTimeout(() => control.removeAttribute(NO_SHORTCUTS)); // or it would hold for all that the control contains
}

// By the second click of a double click, such a button stands for another row or another draft.
function dropASecondClick(event) {
  if (event.detail > 1 && event.target.closest(".chsp-once")) event.stopPropagation();
}

function initialize({ model }) {
  // Outputs that are still coming in push the link out of sight for a while.
  const watch = setInterval(() => leaveTheFoot() && clearInterval(watch), 300);
  setTimeout(() => clearInterval(watch), 8000);
  model.on("msg:custom", (message, buffers) => {
    if (!message.download) return;
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob(buffers));
    link.download = message.download;
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60000);
  });
}

// A kernel that has died, or is busy with a cell, leaves the controls moving beside an old answer.
function render({ model, el }) {
  let timer = null;
  const panel = () => el.closest(".chsp-live");
  const answer = () => panel()?.querySelector(".chsp-words :is(.chsp-diagrams, p)");
  let old = null;
  let pingTimer = null;
  // A new answer is sign of life enough.
  const askUnlessAnswered = () => (answer() === old ? model.send({ ping: true }) : answered({ pong: true }));
  function touched() {
    if (answer() !== old) answered({ pong: true });
    if (timer) return;
    old = answer();
    timer = setTimeout(() => panel()?.classList.add("chsp-silent"), HEAD_START + PATIENCE);
    pingTimer = setTimeout(askUnlessAnswered, HEAD_START);
  }
  function answered(message) {
    if (!message.pong) return;
    [timer, pingTimer].forEach((each) => clearTimeout(each));
    timer = null;
    panel()?.classList.remove("chsp-silent");
  }
  const listening = new AbortController();
  function listen(name, handle) {
    const ours = (event) => panel()?.contains(event.target) && handle(event);
    window.addEventListener(name, ours, { capture: true, signal: listening.signal });
  }
  ["pointerdown", "keydown", "input"].forEach((name) => listen(name, touched));
  listen("keydown", shareTheKeys);
  listen("click", dropASecondClick);
  model.on("msg:custom", answered);
  // The kernel is quicker if it need not place a diagram's labels for the narrower widths too.
  const resizing = new ResizeObserver(() => {
    const area = panel()?.querySelector(".chsp-answer .chsp-area");
    if (!area?.checkVisibility()) return;
    model.set("roomy", Boolean(getComputedStyle(area).getPropertyValue("--roomy")));
    model.save_changes();
  });
  const shown = setInterval(() => panel() && (resizing.observe(panel()), clearInterval(shown)), 200);
  return () => {
    clearInterval(shown);
    resizing.disconnect();
    listening.abort();
    model.off("msg:custom", answered);
  };
}

export default { initialize, render };
