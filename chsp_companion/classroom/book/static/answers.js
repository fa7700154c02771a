// A student's answers: kept in the browser, one entry for each exercise, and carried elsewhere as a file.
const chspAnswers = (() => {
  const PREFIX = "chsp-answer:";
  const FORMAT = "chsp-answers";
  const VERSION = 1;
  const unstored = new Map(); // where the browser refuses to store them

  const isAnswer = (entry) => typeof entry?.code === "string" && typeof entry.done === "boolean";

  function get(name) {
    try {
      const entry = unstored.get(name) ?? JSON.parse(localStorage.getItem(PREFIX + name));
      return isAnswer(entry) ? entry : undefined;
    } catch {
      return undefined;
    }
  }

  // Returns whether it will survive a reload.
  function set(name, { code, done }) {
    try {
      localStorage.setItem(PREFIX + name, JSON.stringify({ code, done }));
      unstored.delete(name);
    } catch {
      unstored.set(name, { code, done });
    }
    return !unstored.has(name);
  }

  function names() {
    try {
      return Object.keys(localStorage).filter((key) => key.startsWith(PREFIX)).map((key) => key.slice(PREFIX.length));
    } catch {
      return [];
    }
  }

  function asText() {
    const all = [...new Set([...names(), ...unstored.keys()])].sort().filter(get);
    const answers = Object.fromEntries(all.map((name) => [name, get(name)]));
    return JSON.stringify({ format: FORMAT, version: VERSION, answers }, null, 1);
  }

  // The entries of a downloaded file. Throws before any is used, so a bad file changes nothing.
  function read(text) {
    let data;
    try {
      data = JSON.parse(text);
    } catch {
      throw new Error("it is not JSON in UTF-8, as Download writes it");
    }
    if (data?.format !== FORMAT || data.answers?.constructor !== Object) throw new Error("it is not a file of answers");
    if (data.version !== VERSION) throw new Error(`it has version ${JSON.stringify(data.version)}, and this book reads version ${VERSION}`);
    const entries = Object.entries(data.answers);
    const [damaged] = entries.find(([, entry]) => !isAnswer(entry)) ?? [];
    if (damaged !== undefined) throw new Error(`its answer to ${damaged} is damaged`);
    return entries;
  }

  return { get, set, asText, read };
})();
