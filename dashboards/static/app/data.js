// Loads the files that dashboards/data/files.py writes, each once, by script tags.
const data = (() => {
  const folder = new URL("../../data/", document.currentScript.src);
  const received = new Map();
  const requests = new Map();

  function request(name) {
    return new Promise((resolve, reject) => {
      const script = document.createElement("script");
      // The run's id keeps a browser from mixing last night's cached files with today's page.
      const run = document.querySelector('meta[name="run-id"]').content;
      script.src = new URL(`${name}.js?${encodeURIComponent(run)}`, folder);
      script.onload = () => resolve(received.get(name));
      script.onerror = () => {
        requests.delete(name);
        reject(new Error(`data/${name}.js`));
      };
      document.head.append(script);
    });
  }

  async function value(name) {
    if (received.has(name)) return received.get(name);
    if (!requests.has(name)) requests.set(name, request(name));
    return requests.get(name);
  }

  function toRows(columns) {
    const names = Object.keys(columns);
    return columns[names[0]].map((_, i) => Object.fromEntries(names.map((name) => [name, columns[name][i]])));
  }

  // Gives {part: rows}; a part with nothing for this item is an empty list.
  async function item(name, number) {
    const layout = await value(`${name}/layout`);
    const file = Math.floor(number / layout.perFile);
    const parts = Object.fromEntries(layout.parts.map((part) => [part, []]));
    for (const [owner, part, columns] of layout.files.includes(file) ? await value(`${name}/${file}`) : []) {
      if (owner === number) parts[part] = toRows(columns);
    }
    return parts;
  }

  return {
    receive: (name, content) => received.set(name, content),
    loaded: (name) => received.get(name),
    rows: async (name) => toRows(await value(name)),
    value,
    item,
  };
})();
