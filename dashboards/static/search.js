// Finds an asset, a type or a component by any part of its name. "/" puts the cursor in the box.
(() => {
  const SHOWN = 12;
  const source = new URL("search-index.js", document.currentScript.src);
  const [box, list, status] = ["#search", "#found", "#search-status"].map((id) => document.querySelector(id));
  // Case, accents and separators are ignored, and Cyrillic letters match the Latin ones that they look like.
  const [CYRILLIC, LATIN] = ["авекмнорстхі", "abekmhopctxi"];
  const fold = (text) =>
    text.normalize("NFKD").toLowerCase().replace(/[\p{M}\s\-_./]/gu, "").replace(/[а-і]/g, (c) => LATIN[CYRILLIC.indexOf(c)] ?? c);
  let entries = null;
  let requested = false;
  let enterPressed = false;
  let active = 0;

  function entry([type, component, asset]) {
    const typeName = type === "all" ? "" : type;
    const values = asset !== null ? { id: asset } : component !== null ? { type, component } : { type };
    const name = asset ?? component ?? typeName;
    const page = asset !== null ? "asset.html" : "equipment.html";
    return { name, key: fold(name), page, values, detail: (asset ?? component) === null ? box.dataset.type : typeName };
  }

  function load() {
    if (requested) return;
    requested = true;
    const script = Object.assign(document.createElement("script"), { src: source });
    script.onload = () => {
      entries = window.searchIndex.map(entry);
      show();
      if (enterPressed) open();
    };
    document.head.append(script);
  }

  function matches(typed) {
    const key = fold(typed);
    const groups = [[], [], [], []];
    for (const each of entries) {
      const at = key ? each.key.indexOf(key) : each.name.indexOf(typed);
      if (at >= 0) groups[each.name === typed ? 0 : each.key === key ? 1 : at === 0 ? 2 : 3].push(each);
    }
    return groups.flat();
  }

  function option({ name, detail, page, values }, place) {
    const link = Object.assign(document.createElement("a"), { id: `found-${place}`, tabIndex: -1 });
    link.href = `${page}#${new URLSearchParams(values).toString().replaceAll("+", "%20")}`;
    link.setAttribute("role", "option");
    link.append(name, Object.assign(document.createElement("small"), { textContent: detail }));
    return link;
  }

  function show(typed = box.value.trim()) {
    const found = entries && typed ? matches(typed) : null;
    list.replaceChildren(...(found ?? []).slice(0, SHOWN).map(option));
    status.textContent = !found ? "" : found.length > SHOWN ? box.dataset.more : found.length ? "" : box.dataset.none;
    list.parentElement.classList.toggle("open", Boolean(found));
    box.setAttribute("aria-expanded", Boolean(found?.length));
    activate(0);
  }

  function activate(place) {
    const options = [...list.children];
    active = (place + options.length) % options.length;
    options.forEach((each, n) => each.setAttribute("aria-selected", n === active));
    box.setAttribute("aria-activedescendant", options[active]?.id ?? "");
    options[active]?.scrollIntoView({ block: "nearest" });
  }

  function open() {
    enterPressed = !entries;
    list.children[active]?.click();
  }

  const keys = { ArrowDown: () => activate(active + 1), ArrowUp: () => activate(active - 1), Enter: open, Escape: () => show("") };
  box.addEventListener("keydown", (event) => {
    if (!Object.hasOwn(keys, event.key) || event.isComposing) return;
    event.preventDefault();
    keys[event.key]();
  });
  box.addEventListener("focus", load);
  box.addEventListener("input", () => (load(), show()));
  box.addEventListener("blur", () => show(""));
  list.addEventListener("mousedown", (event) => event.preventDefault()); // keeps the list open until the click
  list.addEventListener("click", () => setTimeout(() => ((box.value = ""), box.blur())));
  addEventListener("keydown", (event) => {
    if (event.key !== "/" || event.ctrlKey || event.metaKey || event.target.closest("input, select, textarea")) return;
    event.preventDefault();
    box.focus();
  });
})();
