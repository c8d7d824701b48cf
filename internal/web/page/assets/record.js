// A session of cued trials.
import { byID, gallery, setName, setText, showOnly } from "./elements.js";
import { drawFitting, drawSensors } from "./fitting.js";
import { send } from "./link.js";
import { drawEnd, drawReview, tickedTrials } from "./outcome.js";
import { noteScreen, onPress } from "./presses.js";

let gestures, showPicture, showNext;
// drawn is the state on the screen. asking is true from a press on Finish until the person goes back.
let drawn, asking;

export function startSession(guides) {
  gestures = guides;
  showPicture = gallery("picture", gestures);
  showNext = gallery("next-picture", gestures);
}

const instructionOf = (name) => gestures.find((gesture) => gesture.name === name)?.instruction ?? "";

// cueOf returns the small word, the large word, the instruction and the gesture to picture.
// A gesture is large only while it is to be made, so that nobody starts early.
function cueOf({ phase, down, gesture, brief, ordinary, next, reason }) {
  if (down) return ["Relax", "Link lost", "Reconnecting. Stay close to the computer.", "rest"];
  switch (phase) {
    case "holding":
      if (ordinary) return ["Carry on, and keep this page in view", gesture, instructionOf(gesture), gesture];
      return [brief ? "Once, then relax" : "Hold until the green ends", gesture, instructionOf(gesture), gesture];
    case "countdown":
      return ["Stay relaxed", "Get ready", "Start when the screen turns green", "rest"];
    case "paused":
      return ["Relax", "Paused", `${reason ? `${reason} ` : ""}Press space to go on.`, "rest"];
    case "syncing":
      return ["Sync the armband", "Wave out", "Bend your wrist back until the armband vibrates", "wave-out"];
    case "waiting":
      return ["Relax", "One moment", "The session goes on by itself", "rest"];
    case "finished":
      return ["Relax", "One moment", "", "rest"];
    default:
      return ["", "Relax", next ? "Let your hand go loose" : "That was the last one", "rest"];
  }
}

function drawCue(state) {
  const [lead, name, instruction, pictured] = cueOf(state);
  setText("lead", lead);
  setName("name", name);
  setText("instruction", instruction);
  showPicture(pictured);
  const checking = state.phase === "paused" && !state.down;
  byID("picture").hidden = checking;
  byID("sensors").hidden = !checking;
  if (checking) drawSensors(state, "cue");
  byID("timer").classList.toggle("idle", state.down || state.length === 0);
  byID("timer").style.setProperty("--share", state.left / state.length || 0);
  setText("seconds", String(Math.ceil(state.left)));
  byID("next").classList.toggle("idle", !state.next);
  setText("next-name", state.next);
  setText("next-instruction", instructionOf(state.next));
  showNext(state.next);
  setText("trial", `Trial ${Math.min(state.done + 1, state.total)} of ${state.total} · round ${state.round} of ${state.rounds}`);
  byID("progress").style.setProperty("--share", state.done / state.total);
  byID("pause").hidden = state.phase === "paused";
  byID("resume").hidden = state.phase !== "paused";
  setText("which", state.phase === "holding" ? "this" : "last");
  byID("redo").disabled = !state.redoable;
}

function drawQuestion({ done, total }) {
  const others = done < total ? "The others will be left out." : "They will be kept as they are.";
  const none = "No trial is done, so nothing will be kept.";
  setText("consequence", done > 0 ? `Trials done: ${done} of ${total}. ${others}` : none);
}

const awaitsPerson = (state) => ["fitting", "reviewing", "paused"].includes(state?.phase);

// sectionOf puts the question only to a session that stands still, so that it never hides a cue.
function sectionOf(state) {
  if (asking && awaitsPerson(state)) return "question";
  if (state.saved) return "end";
  return { fitting: "fitting", reviewing: "review" }[state.phase] ?? "cue";
}

export function drawSession(state, traces) {
  if (awaitsPerson(drawn) && !awaitsPerson(state)) asking = false; // Another window has gone on.
  drawn = state;
  document.body.toggleAttribute("data-typing", state.typing);
  const section = sectionOf(state);
  showOnly(section);
  noteScreen(`${section} ${state.screen}`);
  if (section === "fitting") {
    drawFitting(state, gestures);
    traces.draw(byID("traces"), state.sensors, 24);
  } else if (section === "question") {
    drawQuestion(state);
  } else if (section === "review") {
    drawReview(state, gestures);
  } else if (section === "end") {
    drawEnd(state, gestures);
  } else {
    drawCue(state);
  }
}

onPress(({ dataset }) => {
  if (dataset.action !== "quit") asking = "asks" in dataset;
  const screen = "anytime" in dataset ? 0 : drawn.screen;
  if (dataset.action) send({ name: dataset.action, trials: tickedTrials(), screen });
});
