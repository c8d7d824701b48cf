package feature

import (
	"strings"

	"myobench/internal/catalog"
	"myobench/internal/num/kernels"
)

// definition is either a feature or a named set of others.
type definition struct {
	bind    binder
	members []string
	// mixes is set if a value depends on channels that its Column does not name.
	mixes bool
	// special is set for a feature that serves one task or model, and that Singles leaves out.
	special bool
}

func one(name, help string, bind binder, settings ...catalog.Setting) catalog.Entry[definition] {
	return catalog.Entry[definition]{Name: name, Help: help, Settings: settings, Make: definition{bind: bind}}
}

// mixing marks a feature whose values on some channels are not among its values on all.
func mixing(entry catalog.Entry[definition]) catalog.Entry[definition] {
	entry.Make.mixes = true
	return entry
}

func special(entry catalog.Entry[definition]) catalog.Entry[definition] {
	entry.Make.special = true
	return entry
}

func set(name, help, members string) catalog.Entry[definition] {
	return catalog.Entry[definition]{Name: name, Help: help, Make: definition{members: strings.Fields(members)}}
}

func threshold(byDefault float64, help string) catalog.Setting {
	return catalog.Float("threshold", byDefault, 0, 1e9, help+", in counts")
}

func offset(byDefault float64, help string) catalog.Setting {
	return catalog.Float("offset", byDefault, 1e-20, 1e9, help)
}

var (
	logOffset  = offset(usualLogOffset, "added before the logarithm, in counts")
	covOffset  = offset(usualCovarianceOffset, "added to the diagonal, in squared counts")
	covariates = catalog.Choice("of", "the samples, or their first difference", "samples", "steps")
)

var table = catalog.Table[definition]{Kind: "feature", Entries: []catalog.Entry[definition]{
	set("hudgins", "the classic set: mav, zc, ssc, wl", "mav zc ssc wl"),
	set("htd", "Hudgins' time-domain set by its usual short name", "hudgins"),
	set("tdar", "hudgins, ar", "hudgins ar"),
	set("comb", "wl, ssc, log-detector, ar:order=9", "wl ssc log-detector ar:order=9"),
	set("tstd", "aac, dasdv, wamp, zc, mfl, sampen, tdpsd", "aac dasdv wamp zc mfl sampen tdpsd"),
	set("hjorth", "Hjorth's activity, mobility and complexity", "activity mobility complexity"),
	set("window-sweep", "the window-sweep paper's set: mav, rms, ssc:flat=count, wl, hjorth", "mav rms ssc:flat=count wl hjorth"),
	set("nca31", "the 31 time and frequency features of the nca-svm paper",
		`mean median std mad q1 q3 iqr skewness kurtosis entropy spectral-entropy peak-frequency peak-power
		frequency-ratio emav ewl mav ssc zc wl rms aac dasdv log-detector mmav1 mmav2 myop ssi var wamp mfl`),
	set("ls4", "for low sampling rates: lscale, mfl, msr, wamp", "lscale mfl msr wamp"),
	set("ls9", "ls4, zc, rms, iav, dasdv, var", "ls4 zc rms iav dasdv var"),

	one("mav", "mean absolute value", ofSum(kernels.Magnitude, perFrame)),
	one("iav", "sum of absolute values", ofSum(kernels.Magnitude, total)),
	one("auc", "area under the rectified signal, by the trapezoid rule", area),
	one("rms", "root mean square", ofSum(kernels.Square, rootPerFrame)),
	one("ssi", "sum of squares", ofSum(kernels.Square, total)),
	one("var", "variance about zero", ofSum(kernels.Square, perStep)),
	one("logmav", "logarithm of mav", logOf(kernels.Magnitude, perFrame), logOffset),
	one("log-detector", "geometric mean of the rectified signal", logDetector, offset(usualDetectorOffset, "added before the logarithm and taken off after, in counts")),
	one("msr", "mean square root", meanSquareRoot),
	one("emav", "enhanced mean absolute value", ofChannel(enhancedMAV)),
	one("mmav1", "mav with the outer quarters at half weight", taperedMAV(halfWeight)),
	one("mmav2", "mav with the outer quarters faded out", taperedMAV(rampWeight)),

	one("wl", "waveform length", ofSum(kernels.Step, total)),
	one("aac", "average amplitude change", ofSum(kernels.Step, perFrame)),
	one("logwl", "logarithm of the mean absolute step", logOf(kernels.Step, perStep), logOffset),
	one("ewl", "enhanced waveform length", ofChannel(enhancedLength)),
	one("dasdv", "root mean square of the steps", ofSum(kernels.StepSquare, rootPerStep)),
	one("mfl", "maximum fractal length", ofSum(kernels.StepSquare, fractalLength)),

	one("zc", "zero crossings", ofCount(kernels.Crossing, total), threshold(0, "smallest step that counts")),
	one("ssc", "slope sign changes", slopeSignChanges, threshold(0, "size that one of the two steps must reach"),
		catalog.Choice("flat", "whether a step of zero counts as a change", "skip", "count")),
	one("wamp", "Willison amplitude: the number of large steps", ofCount(kernels.Jump, total), threshold(usualThreshold, "size that a step must exceed")),
	one("myop", "myopulse rate: the share of large samples", ofCount(kernels.Reach, perFrame), threshold(usualThreshold, "size that a sample must reach")),

	one("mean", "mean", mean),
	one("std", "standard deviation", standardDeviation),
	one("mad", "mean absolute deviation from the mean", ofChannel(meanAbsoluteDeviation)),
	one("median", "median", ofSorted(median)),
	one("q1", "lower quartile", ofSorted(lowerQuartile)),
	one("q3", "upper quartile", ofSorted(upperQuartile)),
	one("iqr", "interquartile range", ofSorted(quartileRange)),
	one("lscale", "L-scale: the second L-moment", ofSorted(lScale)),
	one("skewness", "skewness", ofChannel(skewness)),
	one("kurtosis", "kurtosis; 3 for Gaussian noise", ofChannel(kurtosis)),
	one("entropy", "Shannon entropy of the energy over time", ofChannel(energyEntropy)),
	one("sampen", "sample entropy", sampleEntropy,
		catalog.Int("m", 2, 1, 32, "length of the patterns"),
		catalog.Float("r", 0.2, 0, 100, "largest difference that matches, in standard deviations of the window")),
	one("activity", "Hjorth's activity: the variance", activity),
	one("mobility", "Hjorth's mobility", mobility),
	one("complexity", "Hjorth's complexity", complexity),

	one("mnf", "mean frequency", ofSpectrum(meanFrequency)),
	one("mdf", "median frequency", ofSpectrum(medianFrequency)),
	one("peak-frequency", "frequency of the periodogram's peak", ofSpectrum(peakFrequency)),
	one("peak-power", "height of the periodogram's peak", ofSpectrum(peakPower)),
	one("frequency-ratio", "power below a quarter of the rate over power above", ofSpectrum(frequencyRatio)),
	one("spectral-entropy", "Shannon entropy of the periodogram", ofSpectrum(spectralEntropy)),
	one("ar", "autoregressive coefficients, by Burg's method", autoregressive, catalog.Int("order", 4, 1, 32, "number of coefficients")),
	one("cc", "cepstral coefficients of that autoregressive model", cepstral,
		catalog.Int("order", 4, 1, 32, "number of coefficients")),
	one("tdpsd", "six time-domain power spectrum descriptors", powerDescriptors),
	one("wavelet", "energy in each band of a discrete wavelet transform", waveletEnergy,
		catalog.Choice("family", "the wavelet", "db4", "haar", "db2", "sym8"),
		catalog.Int("levels", 3, 1, 12, "number of detail bands"),
		catalog.Choice("as", "log gives ln(1 + energy)", "energy", "log")),

	mixing(one("logcov", "matrix logarithm of the channels' covariance", logCovariance, covOffset, covariates)),
	one("tangent", "the channels' covariance in the tangent space at the training mean", tangent, covOffset, covariates),

	special(mixing(one("burst", "a contraction's level, length, course in time, and pattern over the channels in eight phases; for commands", describeBurst))),

	special(one("envelope", "the window rectified and low-passed by itself, for knn-dtw", envelope,
		catalog.Float("hz", 5, 0.001, 1e6, "cut-off in Hz"),
		catalog.Int("order", 4, 1, 64, "order of the Butterworth filter"),
		catalog.Float("scale", usualScale, 1e-12, 1e12, "the value that becomes 1"))),
	special(one("samples", "the window as it is", samples)),
}}
