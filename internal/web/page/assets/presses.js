// Clicks and keys. A press acts only on a screen that the person has had time to see.

// settleTime, in ms, is longer than a double press, and shorter than reading a new screen.
const settleTime = 500;

let screen, timer;
let shownAt = -Infinity;
let pressedAt = -Infinity;

// unsettle marks the page for as long as it may ignore a press.
function unsettle() {
  document.body.dataset.settling = "";
  clearTimeout(timer);
  timer = setTimeout(() => delete document.body.dataset.settling, settleTime);
}

// noteScreen is told what is drawn, by a name that changes whenever the buttons change their meaning.
export function noteScreen(name) {
  if (name === screen) return;
  screen = name;
  shownAt = performance.now();
  unsettle();
}

// keyOf goes by the Latin letter that a key types, or else by its place on a US keyboard.
function keyOf({ key, code }) {
  if (key === " " || code === "Space") return "space";
  const byPlace = /^Key[A-Z]$/.test(code) && !/^[a-z]$/i.test(key);
  return (byPlace ? code.at(-1) : key).toLowerCase();
}

// onPress calls act with each button that is pressed, by a click or by a key that it lists.
// A button marked data-anytime does no harm on a new screen, and need not wait for it to be seen.
export function onPress(act) {
  function press(button, { timeStamp, detail }) {
    const since = "anytime" in button.dataset ? pressedAt : Math.max(pressedAt, shownAt);
    const secondClick = detail > 1; // The system may allow a slower double click than settleTime.
    if (button.disabled || secondClick || timeStamp - since < settleTime) return;
    pressedAt = timeStamp;
    unsettle();
    act(button);
  }

  document.addEventListener("click", (event) => {
    const button = event.target.closest("button");
    if (button) press(button, event);
    if (event.detail > 0) document.activeElement.blur(); // After a mouse click, space keeps its usual meaning.
  });

  document.addEventListener("keydown", (event) => {
    if ("typing" in document.body.dataset) return; // Keys are then part of the activity that is recorded.
    const key = keyOf(event);
    const onControl = ["space", "enter"].includes(key) && event.target.matches("button, input");
    if (event.ctrlKey || event.metaKey || event.altKey || (onControl && !event.repeat)) return;
    const visible = [...document.querySelectorAll("button")].filter((button) => button.offsetParent);
    const button = visible.find(({ dataset }) => dataset.keys.split(" ").includes(key));
    if (button || onControl) event.preventDefault();
    if (button && !event.repeat) press(button, event);
  });
}
