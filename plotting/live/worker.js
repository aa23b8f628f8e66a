// Runs a cell's program in a Worker. Go's own wasm_exec.js comes before this.
self.onmessage = async ({data: {module, experiment, args}}) => {
  let printed = '';
  let wanted = '';
  const explain = message => wanted
    ? `${message}\nA live experiment runs in the browser, which has no disk, so it cannot read ${wanted}. Only what package datasets or plotting.ReadCSV has read travels with it.`
    : message;
  const decoder = new TextDecoder();
  fs.writeSync = (fd, bytes) => {
    if (fd === 2) printed = (printed + decoder.decode(bytes)).slice(0, 4000);
    return bytes.length;
  };
  for (const name of ['open', 'stat', 'lstat']) {
    const refuse = fs[name];
    fs[name] = (path, ...rest) => {
      wanted = path;
      refuse(path, ...rest);
    };
  }
  self.neurolabLive = {
    experiment,
    ready(draw) {
      self.onmessage = ({data}) => {
        printed = wanted = '';
        draw(data);
      };
      postMessage({ready: true});
    },
    answer: drawing => postMessage({drawing}),
    fail: message => postMessage({error: explain(message)}),
  };
  const end = fallback => {
    const cause = printed.split(/\n+goroutine |\n+runtime stack/)[0].trim();
    postMessage({ended: true, error: explain(cause || fallback)});
  };
  self.onerror = message => (end(message), true);
  const unpack = async packed => {
    const text = atob(packed);
    const bytes = new Uint8Array(text.length);
    for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
    return new Uint8Array(await new Response(new Response(bytes).body.pipeThrough(new DecompressionStream('gzip'))).arrayBuffer());
  };
  try {
    for (const name of ['values', 'reads']) {
      const packed = args.pop();
      if (packed) self.neurolabLive[name] = await unpack(packed);
    }
    const go = new Go();
    const [, name, value] = args.pop().match(/^(\w+)=(.*)$/s);
    go.env = {[name]: value};
    go.argv = ['cell', ...args];
    await go.run(await WebAssembly.instantiate(module, go.importObject));
    end('The program ended before it drew the figure.');
  } catch (error) {
    end(String(error));
  }
};
