// The page's side of the web worker: fetches the runtime when it is first wanted, and starts and stops Python.
const chspPython = (() => {
  const root = new URL("..", document.currentScript.src);
  let files, worker, end;

  // Why Python cannot start here, and what to do about it, as HTML.
  function obstacle() {
    const notebook = '<a href="index.html#running-the-notebooks">run the notebooks</a>';
    if (!chspCourse.runtime) {
      return `This book was built without its Python. Build it again with the network on, or ${notebook}.`;
    }
    if (location.protocol === "file:") {
      return (
        "A browser starts no Python in a book that was opened from a folder. In a terminal in that folder, run " +
        `<code>chsp book --serve .</code> or <code>python3 -m http.server</code>, and open the address that it prints; or ${notebook}.`
      );
    }
  }

  async function fetchFiles(report, signal) {
    const entries = Object.entries(chspCourse.runtime);
    const total = entries.reduce((sum, [, { size }]) => sum + size, 0);
    let done = 0;
    async function fetchOne([name, { file }]) {
      const response = await fetch(new URL(`_runtime/${file}`, root), { signal });
      if (!response.ok) throw new Error(`_runtime/${file} is missing`);
      const count = new TransformStream({
        transform(chunk, stream) {
          done += chunk.length;
          report(`Fetching Python, ${Math.round(total / 1e6)} MB…`, done / total);
          stream.enqueue(chunk);
        },
      });
      return [name, await new Response(response.body.pipeThrough(count).pipeThrough(new DecompressionStream("gzip"))).arrayBuffer()];
    }
    return Object.fromEntries(await Promise.all(entries.map(fetchOne)));
  }

  function send(message, signal, print) {
    return new Promise((resolve, reject) => {
      signal.throwIfAborted();
      signal.onabort = () => reject(signal.reason);
      worker.onmessage = ({ data }) => {
        if ("printed" in data) print?.(data.printed);
        else if (data.failure) reject(new Error(data.failure));
        else resolve(data);
      };
      worker.onerror = () => reject(new Error("the browser did not start the worker"));
      worker.postMessage(message);
    });
  }

  // One request at a time. `report` gets a few words, and the share that is done if that is known.
  // `print` gets what the code prints, at once, so that a run which is stopped has shown it.
  async function ask(request, report = () => {}, print = null) {
    const { signal } = (end = new AbortController());
    try {
      report("Fetching Python…", 0);
      files ??= await fetchFiles(report, signal);
      if (!worker) {
        report("Starting Python…");
        worker = new Worker(new URL("_static/worker.js", root), { type: "module" });
        await send({ files }, signal);
      }
      report("Running…");
      return await send(request, signal, print);
    } catch (error) {
      // Only this ends an endless loop. The next request starts a new worker from the same files.
      end.abort();
      worker?.terminate();
      worker = null;
      throw error;
    }
  }

  return { obstacle, ask, stop: () => end?.abort() };
})();
