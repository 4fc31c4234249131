// Draws the report's histograms.

/** @type {typeof import("chart.js").Chart} */
const Chart = /** @type {any} */ (window).Chart;
const style = getComputedStyle(document.body);
/** @param {number} ms */
const rounded = (ms) => Number(ms.toPrecision(2));

Chart.defaults.color = style.getPropertyValue("--faint");
Chart.defaults.borderColor = style.getPropertyValue("--rule");
for (const canvas of document.querySelectorAll("canvas")) {
  /** @type {number[][]} */
  const bars = JSON.parse(canvas.dataset.bars ?? "[]");
  new Chart(canvas, {
    type: "bar",
    data: {
      labels: bars.map(([from, to]) => `${rounded(from)}–${rounded(to)}`),
      datasets: [
        { data: bars.map((bar) => bar[2]), backgroundColor: style.getPropertyValue("--accent") },
      ],
    },
    options: {
      animation: false,
      maintainAspectRatio: false,
      plugins: { legend: { display: false } },
      scales: {
        x: { title: { display: true, text: "ms" }, grid: { display: false } },
        y: { title: { display: true, text: "requests" }, ticks: { precision: 0 } },
      },
    },
  });
}
