# The best general recogniser that uses nothing of the tested session.
# docs/accuracy.md has its results, and how it was chosen.
window: 200ms
stride: 50ms
# Each channel's level on three scales (logarithm, square root, linear), and how the channels move together.
features: logmav+msr+mav+logcov
# Allows for the different ways in which the training sessions wore the armband.
adapt: align
model: rda:priors=equal
# Confidences say how often it is right on held-out training trials. No decision depends on this.
confidence: calibrated
