// Python in a web worker. The page sends the runtime's files first, and then one request at a time.
const MOST_PRINTED = 5000; // letters, in one run
let answer, room;

const load = (data) => import(URL.createObjectURL(new Blob([data], { type: "text/javascript" })));

async function start(files) {
  // Pyodide would fetch its files by name. We have them already, and it gets nothing else.
  self.fetch = async (address) => {
    const data = files[String(address).split("/").pop()];
    return new Response(data, { status: data ? 200 : 404, headers: { "Content-Type": "application/wasm" } });
  };
  const [{ loadPyodide }, core, solver] = await Promise.all(
    ["pyodide.mjs", "pyodide.asm.mjs", "highs.mjs"].map((name) => load(files[name])),
  );
  const [python, highs] = await Promise.all([
    loadPyodide({ indexURL: new URL(".", location).href, createPyodideModule: core.default }),
    solver.default({ wasmBinary: files["highs.wasm"], locateFile: (name) => name }),
  ]);
  self.solveWithHighs = (matrix, seconds) => solveWith(highs, matrix, seconds);
  python.setStdin({ error: true });
  const decoder = new TextDecoder();
  function write(bytes) {
    if (room > 0) {
      const text = decoder.decode(bytes, { stream: true });
      self.postMessage({ printed: text.length < room ? text : `${text.slice(0, room)}\n…` });
      room -= text.length;
    }
    return bytes.length;
  }
  python.setStdout({ write, isatty: false });
  python.setStderr({ write, isatty: false });
  python.runPython("import sys; sys.stdout.reconfigure(write_through=True, line_buffering=True)");
  python.unpackArchive(files["packages.zip"], "zip", { extractDir: python.runPython("import site; site.getsitepackages()[0]") });
  python.pyimport("chsp_companion.classroom.browser.stand_ins").install();
  const requests = python.pyimport("chsp_companion.classroom.browser.requests");
  return ({ task, ...given }) => {
    room = MOST_PRINTED;
    const answer = requests[task].callKwargs(given).toJs();
    python.runPython("sys.__stdout__.flush(); sys.__stderr__.flush()");
    return answer;
  };
}

// Takes the library's Matrix, and returns HiGHS's status by name, the values if it has any, and its bound.
function solveWith(highs, { lower, upper, integer, cost, rows }, seconds) {
  return highs.withModel((model) => {
    lower.forEach((low, k) => {
      model.addVar(low, upper[k]);
      model.changeColCost(k, cost[k] ?? 0);
      if (integer[k]) model.changeColIntegrality(k, highs.constants.variableType.integer);
    });
    for (const [low, high, terms] of rows) {
      model.addRow(low, high, { indices: Object.keys(terms).map(Number), values: Object.values(terms) });
    }
    const isMip = integer.includes(true);
    model.options.set({ output_flag: false, time_limit: seconds, mip_rel_gap: 0, mip_abs_gap: 0 });
    if (isMip) model.options.set({ kkt_tolerance: 1e-5 }); // as in the library's highs_and_scip.py
    model.run();
    const [status] = Object.entries(highs.constants.modelStatus).find(([, code]) => code === model.getModelStatus());
    const feasible = model.info.get("primal_solution_status") === highs.constants.solutionStatus.feasible;
    const bound = isMip ? model.info.get("mip_dual_bound") : model.getObjectiveValue();
    return [status, feasible ? [...model.getSolution().colValue] : [], bound];
  });
}

self.onmessage = async ({ data }) => {
  try {
    if (data.files) answer = await start(data.files);
    self.postMessage(data.files ? {} : answer(data));
  } catch (error) {
    self.postMessage({ failure: String(error) });
  }
};
