// Control flow only. Every formula is a generated kernel in kernels.js.
const DEGREE = Math.PI / 180;
const UNIX_EPOCH = 2440587.5;
const degrees = (angle) => `${(angle / DEGREE).toFixed(6)}°`;

function angle(text, name) {
    const found = /^([-−+]?)\s*(\d+(?:[.,]\d+)?(?:[\s°'′:]+\d+(?:[.,]\d+)?){0,2})[\s°'′"″]*$/.exec(text.trim());
    const parts = found ? found[2].replaceAll(",", ".").split(/[\s°'′:]+/).map(Number) : [];
    if (!found || parts.slice(1).some((part) => part >= 60)) throw new RangeError(`The ${name} is not an angle in degrees.`);
    return (/[-−]/.test(found[1]) ? -1 : 1) * parts.reduce((sum, part, k) => sum + part / 60 ** k, 0) * DEGREE;
}

function latitude(text, name) {
    const value = angle(text, name);
    if (Math.abs(value) > Math.PI / 2) throw new RangeError(`The ${name} must lie within 90° of zero.`);
    return value;
}

const CASES = [
    ["abc", solve_sss], ["ABC", solve_aaa], ["bcA", solve_sas], ["BCa", solve_asa],
    ["abA", solve_ssa, [1, -1]], ["ABa", solve_aas, [1, -1]],
];

function triangle(fields) {
    const given = [..."abcABC"].filter((part) => fields[part].trim());
    if (given.length !== 3) throw new RangeError("Fill in exactly three parts.");
    for (const [parts, solve, branches = [0]] of CASES) {
        for (const order of ["abc", "bca", "cab", "acb", "bac", "cba"]) {
            const name = (part) => (order + order.toUpperCase())["abcABC".indexOf(part)];
            if (![...parts].every((part) => given.includes(name(part)))) continue;
            const known = [...parts].map((part) => angle(fields[name(part)], `part ${name(part)}`));
            const solutions = branches
                .map((branch) => Object.entries(solve(...known, branch)))
                .filter((found) => found.every(([, value]) => Number.isFinite(value)))
                .map((found) => found.map(([part, value]) => `${name(part)} = ${degrees(value)}`).join(",  "));
            return [...new Set(solutions)].join("\nor ") || "No triangle has these parts.";
        }
    }
}

function coordinates({ way, first, second, tilt }) {
    const convert = { equatorial_to_horizontal, horizontal_to_equatorial, equatorial_to_ecliptic, ecliptic_to_equatorial }[way];
    const found = convert(angle(first, "first angle"), latitude(second, "second angle"), latitude(tilt, "third angle"));
    return Object.entries(found).map(([name, value]) => `${name.replace("_", " ")} ${degrees(value)}`).join(",  ");
}

function kepler(fields) {
    const M = angle(fields.mean, "mean anomaly");
    const e = fields.e.trim() ? Number(fields.e.replace(",", ".")) : NaN;
    if (!(e >= 0 && e < Infinity)) throw new RangeError("The eccentricity must be a number, 0 or more.");
    if (e < 1) return `E = ${degrees(eccentric_anomaly(M, e))},  v = ${degrees(mean_to_true(M, e))}`;
    if (e === 1) return `tan(v/2) = ${parabolic_anomaly(M).toFixed(8)},  v = ${degrees(parabolic_to_true(parabolic_anomaly(M)))}`;
    const H = hyperbolic_anomaly(M, e);
    return `H = ${H.toFixed(8)},  v = ${degrees(hyperbolic_to_true(H, e))}`;
}

function sight(elements, site, hours) {
    const [x, y, d, mu, l1, l2] = ["x", "y", "d", "mu", "l1", "l2"].map((name) => element_at(hours, ...[...elements[name], 0, 0, 0].slice(0, 4)));
    const hourAngle = mu.value + site.longitude - ephemeris_meridian(elements.delta_t);
    const here = observer_in_frame(site.from_axis, site.from_equator, hourAngle, d.value);
    const motion = shadow_motion(x.rate, y.rate, here.x, here.y, here.z, d.value, mu.rate, d.rate);
    const axis = [x.value - here.x, y.value - here.y, motion.east, motion.north];
    const penumbra = cone_radius(l1.value, elements.tan_f1, here.z);
    const umbra = cone_radius(l2.value, elements.tan_f2, here.z);
    const { altitude } = equatorial_to_horizontal(hourAngle, d.value, site.latitude);
    return { hours, axis, penumbra, umbra, altitude, ...closest_approach(...axis) };
}

function settle(elements, site, hours, wait) {
    for (let step = 0; step < 12; step++) hours += wait(sight(elements, site, hours)) || 0;
    return sight(elements, site, hours);
}

function circumstances(elements, site) {
    const maximum = settle(elements, site, 0, (seen) => seen.wait);
    if (!(maximum.distance < maximum.penumbra)) return null;
    const contact = (cone, side) => settle(elements, site, maximum.hours, (seen) => edge_crossings(...seen.axis, seen[cone])[side]);
    const central = maximum.distance < Math.abs(maximum.umbra);
    const instants = [
        ["first contact", contact("penumbra", "ingress")],
        ...(central ? [["second contact", contact("umbra", "ingress")]] : []),
        ["maximum", maximum],
        ...(central ? [["third contact", contact("umbra", "egress")]] : []),
        ["last contact", contact("penumbra", "egress")],
    ];
    if (!instants.some(([, seen]) => seen.altitude > ECLIPSES.horizon)) return null;
    const moment = (seen) => new Date(Math.round((elements.t0 - UNIX_EPOCH) * 86400 + seen.hours * 3600 - elements.delta_t) * 1000).toISOString();
    const { magnitude } = eclipse_depth(maximum.distance, maximum.penumbra, maximum.umbra);
    const kind = central ? (maximum.umbra < 0 ? "total" : "annular") : "partial";
    const lines = instants.map(([name, seen]) => `${moment(seen).slice(11, 19)} UT  ${name}, Sun at ${(seen.altitude / DEGREE).toFixed(1)}°`);
    return [`${moment(maximum).slice(0, 10)}: ${kind}, magnitude ${magnitude.toFixed(3)}`, ...lines].join("\n");
}

function eclipse(fields) {
    const north = latitude(fields.latitude, "latitude");
    const site = { latitude: north, longitude: angle(fields.longitude, "longitude"), ...site_on_spheroid(north, 0, ECLIPSES.flattening) };
    const start = (fields.from ? Date.parse(fields.from) : Date.now()) / 86400000 + UNIX_EPOCH;
    const span = `This page holds the eclipses of ${ECLIPSES.years.join(" to ")}`;
    if (fields.from && parseInt(fields.from) < ECLIPSES.years[0]) throw new RangeError(`${span}.`);
    for (const elements of ECLIPSES.elements.filter(({ t0 }) => t0 >= start)) {
        const found = circumstances(elements, site);
        if (found) return found;
    }
    return `${span}, and this site sees no more of them.`;
}

for (const [name, calculate] of Object.entries({ triangle, coordinates, kepler, eclipse })) {
    const form = document.getElementById(name);
    const update = () => {
        try {
            form.querySelector("output").textContent = calculate(Object.fromEntries(new FormData(form)));
        } catch (error) {
            if (!(error instanceof RangeError)) throw error;
            form.querySelector("output").textContent = error.message;
        }
    };
    form.addEventListener("input", update);
    form.addEventListener("submit", (event) => event.preventDefault());
    update();
}
