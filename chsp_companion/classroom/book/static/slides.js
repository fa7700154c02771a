// What a presenter needs beyond reveal.js: keys that always work, and a speaker's view that steers the projector.
document.addEventListener("DOMContentLoaded", () => {
  // reveal.js ignores every key while a slider has the focus, and takes a list's arrows for its own.
  const CONTROL_KEYS = /^(Arrow\w+|Home|End|Tab|Enter| |Shift|Control|Alt|Meta)$/;
  function shareKeys(event) {
    if (!CONTROL_KEYS.test(event.key)) document.activeElement.blur();
    else if (event.target.matches("select")) event.stopPropagation();
  }
  addEventListener("keydown", shareKeys, true);

  // The speaker's view shows a second copy of the slides in a frame. Each copy tells the other what is touched.
  const parts = [...document.querySelectorAll(".chsp-film, .chsp-panel, details")];
  const stateOf = (part) => (part.matches("details") ? part.open : part.chsp.state());
  const restore = (part, state) => (part.matches("details") ? (part.open = state) : part.chsp.restore(state));
  const isCurrentSlide = new URLSearchParams(location.search).has("postMessageEvents"); // and not the upcoming one
  let other = isCurrentSlide ? parent.opener : null;
  const tell = (part) => other?.postMessage({ chsp: "state", place: parts.indexOf(part), state: stateOf(part) }, "*");

  for (const part of parts) {
    for (const name of ["click", "input", "change", "keydown"]) {
      part.addEventListener(name, () => setTimeout(tell, 0, part), true); // once the control has done its work
    }
  }

  // In a folder every page has an origin of its own, so the other copy is known by its window.
  addEventListener("message", ({ data, source }) => {
    if (!data?.chsp || (isCurrentSlide ? source !== other : source?.parent.opener !== window)) return;
    other = source;
    if (data.chsp === "hello") parts.forEach(tell);
    else restore(parts[data.place], data.state);
  });
  other?.postMessage({ chsp: "hello" }, "*");
});
