// Plotly takes longer to load than all the rest, so it waits until the text is on the screen.
(() => {
  const here = document.currentScript.src;
  const load = () => {
    for (const file of ["plotly.min.js", "charts.js"]) {
      document.head.append(Object.assign(document.createElement("script"), { src: new URL(file, here), async: false }));
    }
  };
  // A hidden tab draws no frames.
  if (document.hidden) load();
  else requestAnimationFrame(() => setTimeout(load));
})();
