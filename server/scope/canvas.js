/** @typedef {CanvasRenderingContext2D} Pen */

/** @type {Record<string, string | undefined>} */
const themeValues = {};

/** @param {string} name A custom property of the style sheet, without its dashes. */
export function theme(name) {
  return (themeValues[name] ??= getComputedStyle(document.body).getPropertyValue(`--${name}`).trim());
}

/**
 * Clears a canvas, and returns a pen that draws on it in CSS pixels.
 * @param {HTMLCanvasElement} canvas
 * @returns {Pen}
 */
export function freshPen(canvas) {
  const width = Math.round(canvas.clientWidth * devicePixelRatio);
  const height = Math.round(canvas.clientHeight * devicePixelRatio);
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const pen = /** @type {Pen} */ (canvas.getContext("2d"));
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  pen.fillStyle = theme("screen");
  pen.fillRect(0, 0, canvas.clientWidth + 1, canvas.clientHeight + 1);
  return pen;
}

/**
 * @param {Pen} pen
 * @param {number} sizePx
 * @param {CanvasTextAlign} align
 */
export function setType(pen, sizePx, align) {
  pen.font = `${sizePx}px ${theme("mono")}`;
  pen.textAlign = align;
  pen.textBaseline = "middle";
}

/**
 * @param {Pen} pen
 * @param {number} fromX
 * @param {number} fromY
 * @param {number} toX
 * @param {number} toY
 */
export function strokeLine(pen, fromX, fromY, toX, toY) {
  pen.beginPath();
  pen.moveTo(fromX, fromY);
  pen.lineTo(toX, toY);
  pen.stroke();
}

/**
 * @param {Pen} pen
 * @param {number} x
 * @param {number} y
 * @param {number} radius
 */
export function strokeCircle(pen, x, y, radius) {
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  pen.stroke();
}
