// What a site sees of a solar eclipse, as SolarEclipse.local finds it. Every formula is a kernel.
const UNIX_EPOCH = 2440587.5;
const FARTHEST_HOURS = 4.5; // as far as the elements hold

function sight(elements, site, hours) {
    const [x, y, d, mu, l1, l2] = ["x", "y", "d", "mu", "l1", "l2"].map((name) => element_at(hours, ...[...elements[name], 0, 0, 0].slice(0, 4)));
    const hourAngle = mu.value + site.longitude - ephemeris_meridian(elements.delta_t);
    const here = observer_in_frame(site.from_axis, site.from_equator, hourAngle, d.value);
    const [east, north, rise] = Object.values(shadow_motion(x.rate, y.rate, here.x, here.y, here.z, d.value, mu.rate, d.rate));
    const axis = [x.value - here.x, y.value - here.y, east, north];
    const penumbra = cone_radius(l1.value, elements.tan_f1, here.z);
    const umbra = cone_radius(l2.value, elements.tan_f2, here.z);
    const recession = cone_radius(l1.rate + l2.rate, elements.tan_f1 + elements.tan_f2, rise) / (penumbra + umbra);
    const { altitude } = equatorial_to_horizontal(hourAngle, d.value, site.latitude);
    const { distance } = closest_approach(...axis);
    return { hours, axis, penumbra, umbra, altitude, distance, up: altitude > ECLIPSES.horizon, wait: wait_for_maximum(...axis, recession) };
}

function settle(look, hours, wait) {
    for (let step = 0; step < 40; step++) {
        const left = wait(look(hours)) || 0;
        hours = Math.max(-FARTHEST_HOURS, Math.min(FARTHEST_HOURS, hours + left));
        if (Math.abs(left) < 1e-8) break;
    }
    return look(hours);
}

// Each sunrise and sunset between two instants. Near a pole there may be both.
function horizonCrossings(look, first, last) {
    const samples = Array.from({ length: 121 }, (_, k) => look(first.hours + ((last.hours - first.hours) * k) / 120));
    return samples.slice(1).flatMap((after, k) => {
        let before = samples[k];
        if (before.up === after.up) return [];
        for (let step = 0; step < 25; step++) {
            const middle = look((before.hours + after.hours) / 2);
            [before, after] = middle.up === before.up ? [middle, after] : [before, middle];
        }
        return [[after.up ? "sunrise" : "sunset", { ...after, up: true }]];
    });
}

function circumstances(elements, site) {
    const look = (hours) => sight(elements, site, hours);
    const maximum = settle(look, 0, (seen) => seen.wait);
    if (!(maximum.distance < maximum.penumbra)) return null;
    const contacts = (cone) => ["ingress", "egress"].map((side) => settle(look, maximum.hours, (seen) => edge_crossings(...seen.axis, seen[cone])[side]));
    const isCentral = (seen) => seen.distance < Math.abs(seen.umbra);
    const [first, last] = contacts("penumbra");
    const [second, third] = isCentral(maximum) ? contacts("umbra") : [];
    const crossings = horizonCrossings(look, first, last);
    const fromMaximum = (seen) => Math.abs(seen.hours - maximum.hours);
    const best = maximum.up ? maximum : crossings.map(([, seen]) => seen).sort((x, y) => fromMaximum(x) - fromMaximum(y))[0];
    if (!best) return null;
    const named = [["first contact", first], ["second contact", second], ["maximum", maximum], ["third contact", third], ["last contact", last]];
    const instants = [...named.filter(([, seen]) => seen), ...crossings].sort((x, y) => x[1].hours - y[1].hours);
    const kind = isCentral(best) ? (best.umbra < 0 ? "total" : "annular") : "partial";
    return { kind, best, maximum, first, second, third, last, instants };
}

function describeEclipse(elements, { kind, best, maximum, first, second, third, last, instants }) {
    const moment = (seen) => new Date(Math.round((julianDay(elements, seen) - UNIX_EPOCH) * 86400) * 1000).toISOString();
    const cones = [Math.max(best.distance, 1e-12), best.penumbra, best.umbra];
    const [magnitude, ratio] = Object.values(eclipse_depth(...cones));
    const covered = Math.min(obscuration(...Object.values(hidden_arcs(...cones)), ratio), 1);
    const minutes = Math.round((last.hours - first.hours) * 60);
    const tenths = second && Math.round((third.hours - second.hours) * 36000);
    const when = best === maximum ? "" : ` at ${instants.find(([, seen]) => seen === best)[0]}`;
    const phase = maximum.umbra < 0 ? "Totality" : "The annular phase";
    return [
        `${moment(best).slice(0, 10)}: ${kind}, magnitude ${magnitude.toFixed(3)}${when}, ${(100 * covered).toFixed(1)}% of the Sun covered`,
        ...(second ? [`${phase} lasts ${Math.floor(tenths / 600)} min ${((tenths % 600) / 10).toFixed(1)} s${kind === "partial" ? ", below the horizon" : ""}.`] : []),
        `From first to last contact is ${Math.floor(minutes / 60)} h ${minutes % 60} min.`,
        ...instants.map(([name, seen]) => {
            const sun = name.startsWith("sun") ? "" : `, Sun ${seen.up ? `at ${(seen.altitude / DEGREE).toFixed(1)}°` : "below the horizon"}`;
            return `${moment(seen).slice(11, 19)} UT  ${name}${sun}`;
        }),
    ].join("\n");
}

const julianDay = (elements, seen) => elements.t0 + seen.hours / 24 - elements.delta_t / 86400;

function nextEclipse(fields) {
    const latitude = readLatitude(fields.latitude, "latitude");
    const height = Number(fields.height.replace("−", "-").replace(/\s*m\s*$/, ""));
    if (!(height >= -12000 && height <= 1e6)) throw new RangeError("The height must be a number of metres, from −12000 to 1000000.");
    const place = site_on_spheroid(latitude, height / ECLIPSES.earthMetres, ECLIPSES.flattening);
    const site = { latitude, longitude: readLongitude(fields.longitude, "longitude"), ...place };
    const start = (fields.from ? Date.parse(fields.from) : Date.now()) / 86400000 + UNIX_EPOCH;
    const span = `This page holds the eclipses of ${ECLIPSES.years.join(" to ")}`;
    if (fields.from && parseInt(fields.from) < ECLIPSES.years[0]) throw new RangeError(`${span}.`);
    for (const elements of ECLIPSES.elements.filter(({ t0 }) => t0 > start - 1)) {
        const found = circumstances(elements, site);
        if (found && julianDay(elements, found.last) > start && [found.kind, ""].includes(fields.kind)) return describeEclipse(elements, found);
    }
    return `${span}, and this site sees no ${fields.kind ? `more ${fields.kind} ones` : "more of them"}.`;
}
