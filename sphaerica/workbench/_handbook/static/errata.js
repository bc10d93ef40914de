const filter = document.getElementById("filter");
const errata = [...document.querySelectorAll(".erratum")];

function applyFilter() {
    const chosen = [...new FormData(filter)].filter(([, value]) => value);
    for (const erratum of errata) erratum.hidden = chosen.some(([name, value]) => erratum.dataset[name] !== value);
    for (const group of document.querySelectorAll(".group")) group.hidden = !group.querySelector(".erratum:not([hidden])");
    const count = (listed) => listed.length.toLocaleString("en");
    filter.querySelector("output").textContent = `Showing ${count(errata.filter(({ hidden }) => !hidden))} of ${count(errata)}.`;
    return chosen;
}

// The address holds the choice, so that Back and a bookmark keep it.
for (const [name, value] of new URLSearchParams(location.search)) {
    if (filter.elements[name]) filter.elements[name].value = value;
}
filter.addEventListener("input", () => history.replaceState(null, "", `?${new URLSearchParams(applyFilter())}`));
addEventListener("pageshow", () => setTimeout(applyFilter));
applyFilter();
