# One command for each gesture in an unmarked stream: rest, a brief or held gesture, rest.
# docs/commands.md has its results, and how it works.
detect: early
# A command comes as soon as the detector is sure, and at most this long after its gesture begins.
window: 950ms
stride: 25ms
# Follows an armband that was turned or put on anew.
adapt: track
features: burst
# The burst's features share one scale already, and standardising them would blow up the noisy ones.
scale: none
model: lda:shrinkage=0.5:priors=equal
