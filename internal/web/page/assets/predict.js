// Live decisions.
import { byID, element, gallery, percent, setName, setText, showOnly } from "./elements.js";
import { scoreRow } from "./outcome.js";

let showPicture;

export function startLive(gestures) {
  showPicture = gallery("decided-picture", gestures);
}

export function drawLive(state, traces) {
  const { classes, decision, commands } = state;
  showOnly("live");
  setText("status", state.ended ? "Stopped" : state.down ? "Link lost: reconnecting" : state.lead);
  setName("decided", state.awake ? "Awake" : decision || "–");
  showPicture(decision);
  byID("decision").classList.toggle("decided", Boolean(decision));
  byID("decision").classList.toggle("awake", state.awake);
  setText("truth", state.label ? `True label: ${state.label}` : "");
  byID("live").classList.toggle("many", classes.length > 8);
  byID("live-scores").replaceChildren(...classes.map((name, i) => {
    const row = scoreRow(name, state.scores?.[i] ?? 0);
    row.classList.toggle("other", name !== decision);
    return row;
  }));
  byID("commands").hidden = !commands;
  byID("commands").replaceChildren(...(commands ?? []).map(({ name, seconds, confidence }) => {
    const figures = element("span", "", `${seconds.toFixed(1)} s · ${percent(confidence)}`);
    return element("li", "", element("b", "", name), figures);
  }));
  traces.draw(byID("live-traces"), [], state.traceFloor);
}
