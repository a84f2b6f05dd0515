// Zoom and values under the pointer. The plots are complete without this script.
"use strict";
(() => {
  const MOST_MARKED = 60;

  const unpack = (text, Type) => {
    const raw = atob(text), bytes = new Uint8Array(raw.length);
    for (let n = 0; n < raw.length; n++) bytes[n] = raw.charCodeAt(n);
    return new Type(bytes.buffer);
  };
  const add = (parent, tag, attributes, text = "") => {
    const element = document.createElementNS(parent.namespaceURI, tag);
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
    element.textContent = text;
    return parent.appendChild(element);
  };

  const scaled = (axis, value) => (axis.log ? Math.log10(value) : value);
  const place = (axis, value) => {
    const low = scaled(axis, axis.low), high = scaled(axis, axis.high);
    return axis.start + ((scaled(axis, value) - low) / (high - low)) * (axis.end - axis.start);
  };
  const valueAt = (axis, position) => {
    const low = scaled(axis, axis.low), high = scaled(axis, axis.high);
    const value = low + ((position - axis.start) / (axis.end - axis.start)) * (high - low);
    return axis.log ? 10 ** value : value;
  };
  const within = (axis, position) =>
    Math.min(Math.max(position, Math.min(axis.start, axis.end)), Math.max(axis.start, axis.end));

  const digits = (value, count) => String(Number(value.toPrecision(count))).replace("-", "−");
  const hertz = (value, count) => {
    const [unit, size] = [["GHz", 1e9], ["MHz", 1e6], ["kHz", 1e3]].find(u => value >= u[1]) ?? ["Hz", 1];
    return `${digits(value / size, count)} ${unit}`;
  };
  const quantity = (value, unit) => {
    if (unit === "Hz") return hertz(value, 7);
    return `${unit.startsWith("dB") ? value.toFixed(2).replace("-", "−") : digits(value, 4)} ${unit}`;
  };

  // A trace's scale. The right one follows the left when that is zoomed.
  const scaleOf = (plot, y, onRight) => {
    if (!onRight) return y;
    const [low, high] = [y.low, y.high].map(end => valueAt(plot.right, place(plot.y, end)));
    return {...plot.right, low, high};
  };

  function ticks(axis) {
    const major = [], minor = [], decades = axis.log ? Math.log10(axis.high / axis.low) : 0;
    if (decades < 0.9) {
      const least = (axis.high - axis.low) / 7, decade = 10 ** Math.floor(Math.log10(least));
      const step = [1, 2, 5, 10].find(n => n * decade >= least) * decade;
      for (let n = Math.ceil(axis.low / step); n * step <= axis.high; n++) major.push(n * step);
      return [major, minor];
    }
    const labelled = decades < 1.6 ? [1, 2, 3, 5, 7] : decades < 3.6 ? [1, 2, 5] : [1];
    for (let power = Math.floor(Math.log10(axis.low)); 10 ** power <= axis.high; power++) {
      for (let digit = 1; digit < 10; digit++) {
        const value = digit * 10 ** power;
        if (value >= axis.low && value <= axis.high) (labelled.includes(digit) ? major : minor).push(value);
      }
    }
    return [major, minor];
  }

  // The first index whose value is not below `wanted`.
  function search(values, wanted) {
    let low = 0, high = values.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (values[middle] < wanted) low = middle + 1; else high = middle;
    }
    return low;
  }

  // The points to draw: the highest and the lowest of each column, and one of a gap.
  function peaks(trace, x) {
    const first = Math.max(search(trace.x, x.low) - 1, 0);
    const end = Math.min(search(trace.x, x.high) + 1, trace.x.length), kept = [];
    for (let n = first; n < end;) {
      const edge = valueAt(x, Math.floor(place(x, trace.x[n])) + 1), picked = new Set();
      let high = n, low = n, gap = -1;
      do {
        if (Number.isNaN(trace.y[n])) gap = n;
        if (trace.y[n] > trace.y[high] || Number.isNaN(trace.y[high])) high = n;
        if (trace.y[n] < trace.y[low] || Number.isNaN(trace.y[low])) low = n;
      } while (++n < end && trace.x[n] < edge);
      for (const index of [high, low, gap]) if (index >= 0) picked.add(index);
      kept.push(...[...picked].sort((a, b) => a - b));
    }
    return kept;
  }

  function outlines(trace, x, y) {
    const kept = peaks(trace, x), known = at => at in kept && !Number.isNaN(trace.y[kept[at]]);
    const marked = trace.marker && (!trace.line || kept.length <= MOST_MARKED);
    let line = "", dots = "", bounds = "", lastBound = -Infinity;
    kept.forEach((n, at) => {
      if (!known(at)) return;
      const across = place(x, trace.x[n]);
      const point = `${across.toFixed(1)} ${place(y, trace.y[n]).toFixed(1)}`;
      if (trace.line) line += (known(at - 1) ? "L" : "M") + point;
      if (trace.bound[n]) {
        if (across - lastBound >= 9) [bounds, lastBound] = [`${bounds}M${point}${trace.boundMarker}`, across];
      } else if (marked) dots += `M${point}${trace.marker}`;
      else if (!known(at - 1) && !known(at + 1)) dots += `M${point}${trace.dot}`;
    });
    return [line, dots, bounds];
  }

  function redraw(svg, plot, x, y) {
    const [xMajor, xMinor] = ticks(x), [yMajor, yMinor] = ticks(y);
    const lines = (xs, ys) =>
      xs.map(v => `M${place(x, v)} ${y.end}V${y.start}`).join("") +
      ys.map(v => `M${x.start} ${place(y, v)}H${x.end}`).join("");
    svg.querySelector(".major").setAttribute("d", lines(xMajor, yMajor));
    svg.querySelector(".minor").setAttribute("d", lines(xMinor, yMinor));
    svg.querySelectorAll(".tick, .tag").forEach(label => label.remove());
    for (const v of xMajor) {
      const text = plot.names.length ? plot.names[v] : x.unit === "Hz" ? hertz(v, 10) : digits(v, 10);
      add(svg, "text", {class: "tick", x: place(x, v), y: y.start + 13, "text-anchor": "middle"}, text);
    }
    for (const v of yMajor) {
      add(svg, "text", {class: "tick", x: x.start - 6, y: place(y, v), "text-anchor": "end"}, digits(v, 7));
    }
    const right = plot.right && scaleOf(plot, y, true);
    for (const v of right ? ticks(right)[0] : []) {
      add(svg, "text", {class: "tick", x: x.end + 6, y: place(right, v)}, digits(v, 7));
    }
    svg.querySelectorAll(".trace").forEach((group, at) => {
      const trace = plot.traces[at], scale = trace.right ? right : y;
      outlines(trace, x, scale).forEach((d, n) => group.children[n].setAttribute("d", d));
      for (const [value, level, text] of trace.tags) {
        const spot = {x: place(x, value), y: place(scale, level) - 14};
        if (within(x, spot.x) === spot.x && within(y, spot.y) === spot.y) {
          add(svg, "text", {class: "tag", ...spot, "text-anchor": "middle"}, text);
        }
      }
    });
    svg.querySelector(".worst")?.setAttribute("d", `M${place(x, plot.worst[0])} ${place(y, plot.worst[1])}${plot.ring}`);
  }

  // The point nearest to the pointer, so that a narrow peak can be read without zooming.
  function nearest(plot, x, left, pointer) {
    const measured = plot.traces.filter(trace => !trace.limit);
    let best = null;
    for (const trace of measured.length ? measured : plot.traces) {
      const y = scaleOf(plot, left, trace.right);
      const end = Math.min(search(trace.x, valueAt(x, pointer.x + 6)) + 1, trace.x.length);
      for (let n = Math.max(search(trace.x, valueAt(x, pointer.x - 6)) - 1, 0); n < end; n++) {
        const at = {x: place(x, trace.x[n]), y: place(y, trace.y[n])};
        const distance = Math.hypot(at.x - pointer.x, (at.y - pointer.y) / 3);
        if (within(x, at.x) === at.x && distance < (best?.distance ?? Infinity)) {
          best = {...at, distance, value: trace.x[n]};
        }
      }
    }
    return best;
  }

  function reading(trace, x, value) {
    const n = search(trace.x, value);
    let level = trace.x[n] === value ? trace.y[n] : NaN;
    if (trace.limit && n > 0 && trace.x[n] > value) {
      const [before, after] = [place(x, trace.x[n - 1]), place(x, trace.x[n])];
      level = trace.y[n - 1] + ((trace.y[n] - trace.y[n - 1]) * (place(x, value) - before)) / (after - before);
    }
    if (Number.isNaN(level)) return [];
    return [`${trace.label}: ${trace.bound[n] ? `${trace.sign} ` : ""}${quantity(level, trace.unit)}`];
  }

  function curves(figure, svg, plot, pointerOf) {
    for (const trace of plot.traces) {
      trace.x = unpack(trace.x, Float64Array);
      trace.y = unpack(trace.y, Float32Array);
      trace.bound = unpack(trace.bound, Uint8Array);
    }
    const whole = [...svg.children].map(child => child.cloneNode(true));
    const tools = add(figure.querySelector("figcaption"), "span", {class: "tools small"}, "Drag to zoom ");
    const button = add(tools, "button", {hidden: ""}, "Show all");
    let {x, y} = plot, drag = null;
    const reset = () => {
      ({x, y} = plot);
      svg.replaceChildren(...whole.map(child => child.cloneNode(true)));
      button.hidden = true;
    };
    // A drag that is mostly along one axis leaves the other as it is.
    const span = (axis, from, to) =>
      Math.abs(to - from) < 8 ? null : [within(axis, from), within(axis, to)].sort((a, b) => a - b);
    const narrowed = (axis, ends) => {
      if (!ends) return axis;
      const [low, high] = ends.map(end => valueAt(axis, end)).sort((a, b) => a - b);
      return high - low > Math.abs(high) * 1e-6 ? {...axis, low, high} : axis;
    };
    figure.classList.add("zoomable");
    button.onclick = svg.ondblclick = reset;
    svg.onpointerdown = event => {
      if (event.button) return;
      drag = {from: pointerOf(event), band: add(svg, "path", {fill: "#0072b2", opacity: 0.15})};
      svg.setPointerCapture(event.pointerId);
    };
    svg.addEventListener("pointermove", event => {
      if (!drag) return;
      const to = pointerOf(event);
      [drag.across, drag.up] = [span(x, drag.from.x, to.x), span(y, drag.from.y, to.y)];
      const [left, right] = drag.across ?? [x.start, x.end], [top, bottom] = drag.up ?? [y.end, y.start];
      drag.band.setAttribute("d", drag.across || drag.up ? `M${left} ${top}H${right}V${bottom}H${left}z` : "");
    });
    svg.onpointerup = svg.onpointercancel = event => {
      drag?.band.remove();
      if (event.type === "pointerup" && (drag?.across || drag?.up)) {
        [x, y] = [narrowed(x, drag.across), narrowed(y, drag.up)];
        redraw(svg, plot, x, y);
        button.hidden = false;
      }
      drag = null;
    };
    const limitsLast = [...plot.traces].sort((a, b) => a.limit - b.limit);
    return pointer => {
      const best = drag ? null : nearest(plot, x, y, pointer);
      if (!best) return null;
      const where = plot.names[best.value] ?? quantity(best.value, x.unit);
      const text = [where, ...limitsLast.flatMap(trace => reading(trace, x, best.value))].join("\n");
      return [best.x, within(y, best.y), text];
    };
  }

  const spots = plot => pointer => {
    const distance = spot => Math.hypot(spot[0] - pointer.x, spot[1] - pointer.y);
    return plot.spots.reduce((best, spot) => (distance(spot) < distance(best) ? spot : best));
  };

  for (const figure of document.querySelectorAll(".plot")) {
    const svg = figure.querySelector(".drawing"), plot = JSON.parse(figure.querySelector("script").textContent);
    const pointerOf = event =>
      new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());
    const find = plot.spots ? spots(plot) : curves(figure, svg, plot, pointerOf);
    const readout = add(figure, "div", {class: "readout", hidden: ""});
    const hide = () => {
      readout.hidden = true;
      svg.querySelector(".pointer")?.remove();
    };
    svg.onpointerleave = hide;
    svg.addEventListener("pointerup", hide);
    svg.addEventListener("pointermove", event => {
      hide();
      const spot = find(pointerOf(event));
      if (!spot) return;
      const ring = {cx: spot[0], cy: spot[1], r: 4.5, fill: "none", stroke: "#000", "pointer-events": "none"};
      add(svg, "circle", {class: "pointer", ...ring});
      readout.textContent = spot[2];
      readout.hidden = false;
      const box = figure.getBoundingClientRect(), left = event.clientX - box.left;
      readout.style.left = `${left > box.width / 2 ? left - readout.offsetWidth - 16 : left + 16}px`;
      readout.style.top = `${event.clientY - box.top + 16}px`;
    });
  }
})();
