// Reads angles by the rules of sphaerica.angles. A test holds the two to the same answers.
const DEGREE = Math.PI / 180;
const LOOKALIKES = [
    [/[−–—‒‐‑﹣－]/g, "-"], [/[º˚∘ᵒ]/g, "°"], [/[′’‘´`ʹʼ]/g, "'"], [/[″”“ʺ]|''/g, '"'], [/[\ufeff\u200b\u200e\u200f]/g, ""],
    [/ʰ/g, "h"], [/ᵐ/g, "m"], [/ˢ/g, "s"], [/ᵈ/g, "d"], [/＋/g, "+"], [/：/g, ":"], [/,/g, "."], [/\s+/g, " "],
];
// For each mark, its place among the three fields and the unit that it implies.
const MARKS = [
    [/^(°|d|deg|degrees?)$/, 0, "degrees"], [/^(h|hrs?|hours?)$/, 0, "hours"], [/^('|arcmin)$/, 1, "degrees"],
    [/^(m|min)$/, 1, "hours"], [/^("|arcsec)$/, 2, "degrees"], [/^(s|sec)$/, 2, "hours"], [/^:?$/, null, null],
];

const inRadians = (number, unit) => (number / (unit === "hours" ? 12 : 180)) * Math.PI;
const degrees = (angle) => `${(angle / DEGREE).toFixed(6)}°`;

function withoutCompassPoint(words, isLatitude) {
    const text = words.replace(/north|south|east|west/gi, (word) => ` ${word[0].toUpperCase()} `).trim();
    const leading = /^([NSEW])\s*([-+\d.].*)$/i.exec(text);
    if (leading) return [leading[2], leading[1].toUpperCase()];
    const trailing = /^(.*(?:[^a-z]|\d ?[dhms]))([NSEW])$/i.exec(text);
    if (!trailing) return [text, ""];
    const [rest, letter] = [trailing[1].trim(), trailing[2]];
    // After minutes marked with an m, or hours, an s can only be seconds; so is a small s on one number.
    const alone = letter === "s" && !isLatitude && /^[-+]? ?(\d+\.?\d*|\.\d+)$/.test(rest);
    const isSeconds = /s/i.test(letter) && /[\d.]$/.test(rest) && (alone || /\d ?[mh]/i.test(rest));
    return isSeconds ? [text, ""] : [rest, letter.toUpperCase()];
}

function sizeOfAngle(words, sexagesimal) {
    const single = /^((?:\d+\.?\d*|\.\d+)(?:e[-+]?\d{1,3})?)\s*(rad|radians?|mas|°|deg|)$/.exec(words);
    if (single) return single[2].startsWith("rad") ? Number(single[1]) : inRadians(single[1] / (single[2] === "mas" ? 3.6e6 : 1));
    // Almanacs set the mark over the decimal point.
    const text = words.replace(/(\d)([°'"dhms])\.(\d+)$/, "$1.$3$2").replace(/(?<![.\d])(\d+)(["s])(\d+)$/, "$1.$3$2");
    const fields = [...text.matchAll(/(\d+\.?\d*|\.\d+)\s*([a-z]+|[°'":]?)\s*/gy)];
    const marks = fields.map((field) => MARKS.find(([pattern]) => pattern.test(field[2])));
    if (!text || fields.map(([all]) => all).join("") !== text || marks.includes(undefined) || text.endsWith(":")) {
        throw new RangeError("write it like 51.53, 51°31′51.5″, 51:31:51.5 or 12h30m");
    }
    let [total, place] = [0, -1];
    fields.forEach(([, digits], k) => {
        const next = marks[k][1] ?? place + 1;
        if (next <= place || next > 2) throw new RangeError("it must run from degrees or hours to minutes to seconds");
        if (digits.includes(".") && k < fields.length - 1) throw new RangeError("only its last number may have a fraction");
        if (k && digits >= 60) throw new RangeError("its minutes and seconds must be less than 60");
        total += digits / 60 ** (place = next);
    });
    return inRadians(total, marks.find((mark) => mark[2])?.[2] ?? sexagesimal);
}

function readAngle(text, name, { points = "NSEW", sexagesimal = "degrees", low = -Infinity, high = Infinity, range } = {}) {
    try {
        const plain = LOOKALIKES.reduce((so, [old, put]) => so.replace(old, put), text.replace(/(?<=[^\d\s]),\s/g, " "));
        const [signed, point] = withoutCompassPoint(plain, points === "NS");
        if (!points.includes(point)) throw new RangeError(`it cannot have the direction ${point}`);
        if (point && signed.startsWith("-")) throw new RangeError(`it has both a minus sign and the direction ${point}`);
        const size = sizeOfAngle(signed.replace(/^[-+]/, "").trim().toLowerCase(), sexagesimal);
        const value = signed.startsWith("-") || /[SW]/.test(point) ? -size : size;
        if (!Number.isFinite(size)) throw new RangeError("it is too large");
        if (/[NS]/.test(point) && size > Math.PI / 2) throw new RangeError("a latitude is at most 90°");
        if (value < low || value > high) throw new RangeError(`it must lie ${range}`);
        return value;
    } catch (error) {
        throw error instanceof RangeError ? new RangeError(`Cannot read the ${name}: ${error.message}.`) : error;
    }
}

const readLatitude = (text, name) => readAngle(text, name, { points: "NS", low: -Math.PI / 2, high: Math.PI / 2, range: "within 90° of zero" });
const readLongitude = (text, name) => readAngle(text, name, { points: "EW", low: -2 * Math.PI, high: 2 * Math.PI, range: "within 360° of zero" });
const readRightAscension = (text, name) => readAngle(text, name, { points: "", sexagesimal: "hours", low: 0, high: 2 * Math.PI, range: "between 0h and 24h" });
