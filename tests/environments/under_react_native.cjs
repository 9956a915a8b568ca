// Runs the consumer in a realm that has the language's own globals, and those that React Native 0.81
// sets up: its own URL, URLSearchParams, FormData, Blob and File, whatwg-fetch and abort-controller.
// What is native code on a phone (XMLHttpRequest, FileReader, the blob store) is played by Node.
const { Buffer } = require("node:buffer");
const { readFileSync } = require("node:fs");
const process = require("node:process");
const { createContext, runInContext } = require("node:vm");
const { build } = require("esbuild");
const removeTypes = require("flow-remove-types");

const store = new Map();
const bytesOf = ({ blobId, offset, size }) => store.get(blobId).subarray(offset, offset + size);

const NativeBlobModule = {
  getConstants: () => ({}),
  createFromParts(parts, id) {
    const buffers = parts.map(({ type, data }) =>
      type === "blob" ? bytesOf(data) : Buffer.from(data)
    );
    store.set(id, Buffer.concat(buffers));
  },
};

class FileReader {
  readAsText(blob) {
    this.#give(bytesOf(blob.data).toString());
  }
  readAsArrayBuffer(blob) {
    this.#give(new (runInContext("Uint8Array", realm))(bytesOf(blob.data)).buffer);
  }
  #give(result) {
    this.result = result;
    setTimeout(() => this.onload());
  }
}

function toNodeBody(body) {
  if (body instanceof realm.Blob) return bytesOf(body.data);
  if (!(body instanceof realm.FormData)) return body;
  const form = new FormData();
  for (const part of body.getParts()) {
    const file = part._data;
    form.append(part.fieldName, file ? new File([bytesOf(file)], file.name, file) : part.string);
  }
  return form;
}

class XMLHttpRequest {
  responseType = "";
  #controller = new AbortController();
  #init = { headers: [], signal: this.#controller.signal };
  #url;
  #headers;

  open(method, url) {
    this.#init.method = method;
    this.#url = url;
  }
  setRequestHeader(name, value) {
    this.#init.headers.push([name, value]);
  }
  getAllResponseHeaders() {
    return [...this.#headers].map((pair) => pair.join(": ")).join("\r\n");
  }
  abort() {
    this.#controller.abort();
  }
  async send(body) {
    try {
      const answer = await fetch(this.#url, { ...this.#init, body: toNodeBody(body) });
      this.#headers = answer.headers;
      this.status = answer.status;
      this.response = new realm.Blob([await answer.text()]);
      this.onload();
    } catch (error) {
      if (error.name === "AbortError") this.onabort();
      else this.onerror();
    }
    this.readyState = 4;
    this.onreadystatechange?.();
  }
}

const timers = { setTimeout, clearTimeout, setInterval, clearInterval, queueMicrotask };
const realm = createContext({ ...timers, console, NativeBlobModule, FileReader, XMLHttpRequest });

const reactNativeSources = {
  name: "React Native's sources",
  setup(builder) {
    builder.onLoad(
      { filter: /NativeBlobModule\.js$/ },
      () => ({ contents: "export default NativeBlobModule" }),
    );
    builder.onLoad({ filter: /node_modules.react-native.*\.js$/ }, ({ path }) => ({
      contents: removeTypes(readFileSync(path, "utf8"), {
        all: true,
        ignoreUninitializedFields: true,
      }).toString(),
    }));
  },
};

async function main() {
  const contents = `
    globalThis.global = globalThis;
    globalThis.Blob = require("react-native/Libraries/Blob/Blob").default;
    globalThis.File = require("react-native/Libraries/Blob/File").default;
    globalThis.FormData = require("react-native/Libraries/Network/FormData").default;
    const { URL, URLSearchParams } = require("react-native/Libraries/Blob/URL");
    const { AbortController, AbortSignal } = require("abort-controller/dist/abort-controller");
    Object.assign(globalThis, { URL, URLSearchParams, AbortController, AbortSignal });
    require("whatwg-fetch");
    globalThis.report = require("./consumer.cjs").report;`;
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: __dirname },
    bundle: true,
    write: false,
    minify: true, // so that no class is known by its name
    plugins: [reactNativeSources],
  });
  runInContext(outputFiles[0].text, realm);
  console.log((await realm.report(process.env.ORIGIN)).join("\n"));
}
main();
