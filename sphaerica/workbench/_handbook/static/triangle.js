// Chooses the case and sorts out its solutions, as sphere.solve_triangle does. Every formula is a kernel.
const CASES = [
    ["abc", solve_sss], ["ABC", solve_aaa], ["bcA", solve_sas], ["BCa", solve_asa],
    ["abA", solve_ssa, [1, -1]], ["ABa", solve_aas, [1, -1]],
];
const SAME_SOLUTION = 1e-7;
const near = (x, y, tolerance = 1e-15) => Math.abs(x - y) <= tolerance * Math.max(x, y);

// Whether a solution is an arc, a lune or a hemisphere, which only rounding has made a triangle.
function collapsed(parts, [x, y, z], third) {
    if (parts === "abc") return near(x + y + z, 2 * Math.PI) || near(2 * Math.max(x, y, z), x + y + z);
    if (parts === "ABC") return near(x + y + z, Math.PI) || near(x + y + z, Math.PI + 2 * Math.min(x, y, z));
    if (!["abA", "ABa"].includes(parts) || !(near(x, y) || near(x + y, Math.PI))) return false;
    return near(z, Math.PI / 2) || third <= SAME_SOLUTION * Math.min(x, y) || third >= Math.PI - SAME_SOLUTION;
}

function readPart(text, name) {
    const value = readAngle(text, `part ${name}`);
    if (!(value > 0 && value < Math.PI)) throw new RangeError(`The part ${name} must lie between 0° and 180°.`);
    return value;
}

function solveTriangle(fields) {
    const given = [..."abcABC"].filter((part) => fields[part].trim());
    if (given.length !== 3) throw new RangeError("Fill in exactly three parts.");
    for (const [parts, solve, branches = [0]] of CASES) {
        for (const order of ["abc", "acb", "bac", "bca", "cab", "cba"]) {
            const name = (part) => (order + order.toUpperCase())["abcABC".indexOf(part)];
            if (![...parts].every((part) => given.includes(name(part)))) continue;
            const known = [...parts].map((part) => readPart(fields[name(part)], name(part)));
            if (branches.length > 1 && known.every((value) => value === Math.PI / 2)) {
                return "These parts do not fix the triangle: infinitely many have them.";
            }
            const [first, second] = branches
                .map((branch) => Object.entries(solve(...known, branch)))
                .filter((found) => found.every(([, value]) => Number.isFinite(value)) && !collapsed(parts, known, found[0][1]));
            if (!first) return "No triangle has these parts.";
            const differs = second?.some(([, value], k) => !near(value, first[k][1], SAME_SOLUTION));
            const written = (found) => found.map(([part, value]) => `${name(part)}\u00a0=\u00a0${degrees(value)}`).join(", ");
            return (differs ? [first, second] : [first]).map(written).join("\nor ");
        }
    }
}
