// One chart a frame, from the top, so that a long page can be read while it is drawn.
async function drawCharts() {
  for (const chart of document.querySelectorAll(".chart")) {
    const figure = JSON.parse(chart.querySelector("script").textContent);
    await Plotly.newPlot(chart, figure.data, figure.layout, {
      responsive: true,
      displaylogo: false,
      showSendToCloud: false,
    });
    await new Promise((resume) => setTimeout(resume));
  }
  document.body.dataset.drawn = "true";
}

document.getElementById("filter")?.addEventListener("input", (event) => {
  const wanted = event.target.value.toLowerCase();
  for (const row of document.querySelectorAll("#ranking tr:not(:first-child)")) {
    row.hidden = !row.textContent.toLowerCase().includes(wanted);
  }
});

drawCharts();
