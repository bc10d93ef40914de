// The forms. Every formula is a generated kernel in kernels.js.
const CONVERSIONS = {
    equatorial_to_horizontal: [equatorial_to_horizontal, readAngle, "Hour angle", "Declination", "Latitude"],
    horizontal_to_equatorial: [horizontal_to_equatorial, readAngle, "Azimuth", "Altitude", "Latitude"],
    equatorial_to_ecliptic: [equatorial_to_ecliptic, readRightAscension, "Right ascension", "Declination", "Obliquity"],
    ecliptic_to_equatorial: [ecliptic_to_equatorial, readAngle, "Longitude", "Latitude", "Obliquity"],
};

function convertCoordinates(fields, form) {
    const [convert, readFirst, ...labels] = CONVERSIONS[fields.way];
    const names = ["first", "second", "tilt"];
    names.forEach((name, k) => (form.elements[name].previousSibling.textContent = labels[k]));
    const found = convert(...names.map((name, k) => (k ? readLatitude : readFirst)(fields[name], labels[k].toLowerCase())));
    return Object.entries(found).map(([name, value]) => `${name.replace("_", " ")} ${degrees(value)}`).join(", ");
}

function solveKepler(fields) {
    const M = readAngle(fields.mean, "mean anomaly");
    const e = fields.e.trim() ? Number(fields.e.replace(",", ".")) : NaN;
    if (!(e >= 0 && e < Infinity)) throw new RangeError("The eccentricity must be a number, 0 or more.");
    if (e < 1) return `E = ${degrees(eccentric_anomaly(M, e))}, v = ${degrees(mean_to_true(M, e))}`;
    if (e === 1) return `tan(v/2) = ${parabolic_anomaly(M).toFixed(8)}, v = ${degrees(parabolic_to_true(parabolic_anomaly(M)))}`;
    const H = hyperbolic_anomaly(M, e);
    return `H = ${H.toFixed(8)}, v = ${degrees(hyperbolic_to_true(H, e))}`;
}

const CALCULATORS = { triangle: solveTriangle, coordinates: convertCoordinates, kepler: solveKepler, eclipse: nextEclipse };

for (const [name, calculate] of Object.entries(CALCULATORS)) {
    const form = document.getElementById(name);
    const update = () => {
        try {
            form.querySelector("output").textContent = calculate(Object.fromEntries(new FormData(form)), form);
        } catch (error) {
            if (!(error instanceof RangeError)) throw error;
            form.querySelector("output").textContent = error.message;
        }
    };
    form.addEventListener("input", update);
    form.addEventListener("submit", (event) => event.preventDefault());
    // After Back, the browser puts what was typed into the fields again, late and with no event.
    addEventListener("pageshow", () => setTimeout(update));
    update();
}
