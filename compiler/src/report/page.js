// A click on a heading sorts its table: numbers largest first, words from A. Another reverses it.
for (const heading of document.querySelectorAll("th")) {
  heading.addEventListener("click", () => {
    const table = heading.closest("table");
    const numeric = heading.classList.contains("number");
    const descending = heading.ariaSort ? heading.ariaSort === "ascending" : numeric;
    for (const other of table.querySelectorAll("th")) other.removeAttribute("aria-sort");
    heading.ariaSort = descending ? "descending" : "ascending";

    const cell = (row) => row.cells[heading.cellIndex];
    const compare = numeric
      ? (one, other) => cell(one).dataset.value - cell(other).dataset.value
      : (one, other) => cell(one).textContent.localeCompare(cell(other).textContent, "en", { numeric: true });
    const body = table.tBodies[0];
    body.append(...[...body.rows].sort((one, other) => (descending ? -1 : 1) * compare(one, other)));
  });
}
