// The editors of the exercises and of "Solve your line", and the ticks in the contents.
(() => {
  const INDENT = "    ";
  const KEYS = "Shift+Enter runs it. Esc and then Tab leaves the box.";
  const NAMES = "Each run begins afresh. It knows the lesson's names, and the functions of your right answers above, but not their variables.";
  const add = (parent, tag, properties = {}) => parent.appendChild(Object.assign(document.createElement(tag), properties));
  const button = (parent, textContent, onclick) => add(parent, "button", { type: "button", className: "chsp-button", textContent, onclick });
  const editors = [];

  // Through the browser's own command, so that Ctrl+Z still works.
  const type = (text) => document.execCommand(text ? "insertText" : "delete", false, text);

  function indent(area, outwards) {
    const { value, selectionStart, selectionEnd } = area;
    if (selectionStart === selectionEnd && !outwards) return type(INDENT);
    const start = value.slice(0, selectionStart).lastIndexOf("\n") + 1;
    const end = value.includes("\n", selectionEnd) ? value.indexOf("\n", selectionEnd) : value.length;
    const before = value.slice(start, end);
    const after = outwards ? before.replace(/^ {1,4}/gm, "") : before.replace(/^(?=.)/gm, INDENT);
    if (after === before) return;
    area.setSelectionRange(start, end);
    type(after);
    if (selectionStart < selectionEnd) area.setSelectionRange(start, start + after.length);
  }

  function isInAnIndent({ value, selectionStart, selectionEnd }) {
    return selectionStart === selectionEnd && /^( {4})+$/.test(value.slice(0, selectionStart).split("\n").pop());
  }

  function editPython(area) {
    let leaving = false; // after Escape, Tab goes on to the next control
    area.addEventListener("keydown", (event) => {
      const plain = !(event.ctrlKey || event.metaKey || event.altKey || event.isComposing);
      if (plain && event.key === "Tab" && !leaving) {
        event.preventDefault();
        indent(area, event.shiftKey);
      } else if (plain && event.key === "Backspace" && isInAnIndent(area)) {
        area.setSelectionRange(area.selectionStart - INDENT.length, area.selectionStart);
      } else if (plain && event.key === "Enter" && !event.shiftKey) {
        event.preventDefault();
        const line = area.value.slice(0, area.selectionStart).split("\n").pop();
        type(`\n${line.match(/^ */)[0]}${/:\s*$/.test(line) ? INDENT : ""}`);
      }
      if (event.key !== "Shift") leaving = event.key === "Escape";
    });
    // Whoever only tabs through the page is not held up.
    area.addEventListener("keyup", (event) => (leaving ||= event.key === "Tab" && arrived));
    let arrived = false;
    area.addEventListener("focus", () => (arrived = true));
    ["keydown", "pointerdown"].forEach((name) => area.addEventListener(name, () => (arrived = false)));
  }

  function startEditor(box) {
    const { task, name, code, arguments: given } = JSON.parse(box.dataset.editor);
    const isExercise = task === "exercise";
    box.replaceChildren();
    const area = add(box, "textarea", { spellcheck: false, autocapitalize: "off", autocomplete: "off", wrap: "off" });
    area.ariaLabel = isExercise ? "Your answer, in Python. Press Escape and then Tab to leave it." : "Your line, as a table";
    const bar = add(box, "div", { className: "chsp-bar" });
    const run = button(bar, isExercise ? "Run" : "Solve", start);
    const stop = button(bar, "Stop", chspPython.stop);
    button(bar, "Start again", () => {
      if (area.value === code || !confirm("Put the first text back, in place of yours?")) return;
      area.focus();
      area.select();
      type(code);
    });
    const meter = add(bar, "progress", { ariaLabel: "progress" });
    const status = add(bar, "span", { className: "chsp-status" });
    const output = add(box, "div", { className: "chsp-output", ariaLive: "polite" });
    const say = (text) => add(output, "p", { textContent: text });
    run.classList.add("chsp-run");
    run.title = "Shift+Enter";
    let running = false;

    function showState() {
      area.rows = Math.min(Math.max(area.value.split("\n").length + 1, 3), 40);
      stop.hidden = meter.hidden = !running;
      box.classList.toggle("chsp-running", running);
      const hint = isExercise && document.activeElement === area ? KEYS : "";
      if (!running) status.textContent = chspAnswers.get(name)?.done ? "✓ Done" : hint;
    }

    function keep(done = chspAnswers.get(name)?.done ?? false) {
      const stored = chspAnswers.set(name, { code: area.value, done });
      showState();
      if (!stored) status.textContent = "This browser will not keep it. Download your answers before you leave.";
    }

    function report(words, share) {
      status.textContent = words;
      if (share === undefined) meter.removeAttribute("value");
      else meter.value = share;
    }

    const above = editors.map((editor) => editor.name);
    const earlierAnswers = () => above.map((each) => chspAnswers.get(each)).filter((entry) => entry?.done).map((entry) => entry.code);

    async function start() {
      if (run.disabled) return;
      if (chspPython.obstacle()) return (output.innerHTML = `<p>${chspPython.obstacle()}</p>`);
      const focused = document.activeElement === run;
      let done;
      running = true;
      editors.forEach((editor) => (editor.run.disabled = true));
      output.replaceChildren();
      output.classList.remove("chsp-stale");
      showState();
      try {
        const request = { task, code: area.value, ...given, ...(isExercise && { name, earlier: earlierAnswers() }) };
        const print = (text) => (output.firstChild ?? add(output, "pre")).append(text);
        const answer = await chspPython.ask(request, report, print);
        output.insertAdjacentHTML("beforeend", answer.html);
        if (/NameError/.test(answer.html)) say(NAMES);
        done = answer.correct === true && request.code === area.value;
      } catch (error) {
        if (error.name === "AbortError") say("Stopped.");
        else say(`Python failed: ${error.message.trim().split("\n").pop()}. Your text is safe; press ${run.textContent} to try again.`);
      }
      running = false;
      editors.forEach((editor) => (editor.run.disabled = false));
      if (focused && document.activeElement === document.body) run.focus({ preventScroll: true });
      keep(done);
      showTicks();
    }

    function restore() {
      const stored = chspAnswers.get(name)?.code ?? code;
      if (area.value !== stored) {
        area.value = stored;
        output.replaceChildren();
      }
      showState();
    }

    area.oninput = () => {
      keep(false); // a tick stands for the text that earned it
      showTicks();
      output.classList.toggle("chsp-stale", output.hasChildNodes());
    };
    area.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || !(event.shiftKey || event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      start();
    });
    area.addEventListener("focus", showState);
    if (isExercise) editPython(area);
    restore();
    editors.push({ name, run, restore });
  }

  function showTicks() {
    for (const link of document.querySelectorAll(".bd-sidebar-primary .bd-links a.reference")) {
      const page = new URL(link.href).pathname.split("/").pop().replace(/\.html$/, "");
      const names = chspCourse.pages[page] ?? [];
      const done = names.filter((name) => chspAnswers.get(name)?.done).length;
      link.querySelector(".chsp-ticks")?.remove();
      if (!done) continue;
      const textContent = done === names.length ? "✓" : `${done}/${names.length}`;
      add(link, "span", { className: "chsp-ticks", textContent, title: `${done} of ${names.length} exercises done` });
    }
  }

  function refresh() {
    editors.forEach((editor) => editor.restore());
    showTicks();
  }

  async function loadAnswers(file) {
    try {
      const entries = chspAnswers.read(await file.text());
      const clashes = ([name, { code }]) => ![undefined, code].includes(chspAnswers.get(name)?.code);
      const different = entries.filter(clashes).length;
      const question = `For ${different} of the file's answers, this browser holds a different one. OK takes the file's; Cancel keeps those here.`;
      const taken = !different || confirm(question) ? entries : entries.filter((entry) => !clashes(entry));
      taken.forEach(([name, entry]) => chspAnswers.set(name, entry));
      refresh();
      return `Loaded ${taken.length} of ${entries.length}.`;
    } catch (error) {
      return `${file.name} was not loaded: ${error.message}.`;
    }
  }

  function offerTheFile(parent) {
    const bar = add(parent, "div", { className: "chsp-bar chsp-answers" });
    add(bar, "span", { textContent: "Your answers" });
    button(bar, "Download", () => {
      const href = URL.createObjectURL(new Blob([chspAnswers.asText()], { type: "application/json" }));
      Object.assign(document.createElement("a"), { href, download: "hoist-answers.json" }).click();
    });
    button(bar, "Load", () => picker.click());
    const picker = add(bar, "input", { type: "file", accept: ".json", hidden: true });
    const status = add(bar, "span", { className: "chsp-status", role: "status" });
    picker.onchange = async () => {
      status.textContent = await loadAnswers(picker.files[0]);
      picker.value = "";
    };
  }

  document.addEventListener("DOMContentLoaded", () => {
    document.querySelectorAll(".chsp-editor").forEach(startEditor);
    const contents = document.querySelector(".bd-sidebar-primary .bd-links");
    if (contents) offerTheFile(contents.insertAdjacentElement("beforebegin", document.createElement("div")));
    showTicks();
  });
  // Another tab has changed an answer, or Back has brought up an old page.
  ["storage", "pageshow"].forEach((name) => window.addEventListener(name, refresh));
})();
