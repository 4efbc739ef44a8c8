// Draws each chart from the JSON that follows it.
for (const plot of document.querySelectorAll(".plot")) {
  Plotly.newPlot(plot, JSON.parse(plot.nextElementSibling.textContent));
}
