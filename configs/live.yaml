# The best general recogniser for live use: it follows the armband as the session goes, with no labels and no waiting.
# docs/accuracy.md has its results, and how it works.
window: 200ms
stride: 50ms
features: logmav+msr+mav+logcov
# A window that is too quiet for any gesture is rest, whatever its pattern.
adapt: track:rest=anchor
model: rda:priors=equal
# Confidences say how often it is right on held-out training trials. No decision depends on this.
confidence: calibrated
