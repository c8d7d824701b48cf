# The best general recogniser that first reads the tested session's unlabelled signal.
# Add --adapt-on session to read it raw, as a user could; without that, run reads only the tested trials.
# The signal should hold every gesture. docs/accuracy.md has the results, and what happens if it does not.
window: 200ms
stride: 50ms
features: logmav+logwl+logcov
# align serves only while the recogniser has not yet adapted.
adapt: align+rotate:mirror=yes+self-train
model: rda:priors=equal
# Confidences say how often it is right on held-out training trials. No decision depends on this.
confidence: calibrated
