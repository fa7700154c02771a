// What only the browser can do for a panel.
const PATIENCE = 1500; // milliseconds
const HEAD_START = 400; // for the change itself, which a ping ahead of it would hold up

// Run All leaves the reader at a lesson's last cell, which is a link to its top. We follow it for them.
function leaveTheFoot() {
  const link = document.querySelector(".jp-NotebookPanel:not(.lm-mod-hidden) .jp-mod-active .chsp-way-back a");
  const box = link?.getBoundingClientRect();
  const inSight = box?.height && box.top > 0 && box.top < innerHeight;
  if (inSight) link.click();
  return inSight;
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
  function touched(event) {
    if (timer || !panel()?.contains(event.target)) return;
    timer = setTimeout(() => panel()?.classList.add("chsp-silent"), HEAD_START + PATIENCE);
    setTimeout(() => model.send({ ping: true }), HEAD_START);
  }
  function answered(message) {
    if (!message.pong) return;
    clearTimeout(timer);
    timer = null;
    panel()?.classList.remove("chsp-silent");
  }
  const events = ["pointerdown", "keydown", "input"];
  events.forEach((name) => document.addEventListener(name, touched, true));
  model.on("msg:custom", answered);
  return () => {
    events.forEach((name) => document.removeEventListener(name, touched, true));
    model.off("msg:custom", answered);
  };
}

export default { initialize, render };
