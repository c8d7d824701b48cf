package datasets

import (
	"os"
	"path/filepath"

	"myobench/datasets/internal/layout"
	"myobench/internal/usage"
)

// PublicSet is a published set of recordings that Fetch can download.
type PublicSet struct {
	// Name is also the name of its layout, and a path that Load accepts once it is fetched.
	Name, Title string
	// URL is the address of its zip, and Page where it is described.
	URL, Page         string
	Licence, Citation string
	// Parts is set if the set is published as so many zips. URL then holds {n}, which runs from 1 to Parts.
	Parts int
	// MD5 is the published checksum of its zip, in hexadecimal, or "" if none is known.
	MD5 string
}

const noLicence = "no licence is stated"

// PublicSets lists the sets that Fetch knows.
func PublicSets() []PublicSet {
	return []PublicSet{
		{
			Name: layout.UCI.Name, Title: "EMG Data for Gestures",
			URL:      "https://archive.ics.uci.edu/static/public/481/emg+data+for+gestures.zip",
			Page:     "https://doi.org/10.24432/C5ZP5C",
			Licence:  "CC BY 4.0",
			Citation: "Krilova, Kastalskiy, Kazantsev, Makarov and Lobov (2018). EMG Data for Gestures. UCI Machine Learning Repository. doi:10.24432/C5ZP5C",
		},
		{
			Name: layout.Readings.Name, Title: "myo-readings-dataset",
			URL:      "https://github.com/aljazfrancic/myo-readings-dataset/archive/2630b1dd8b83b2fa386f06d536f64254ad541ac5.zip",
			Page:     "https://github.com/aljazfrancic/myo-readings-dataset",
			Licence:  "MIT",
			Citation: "aljazfrancic and contributors. myo-readings-dataset. github.com/aljazfrancic/myo-readings-dataset",
		},
		{
			Name: layout.Fingers.Name, Title: "Electro-Myography-EMG-Dataset",
			URL:      "https://github.com/nccvector/Electro-Myography-EMG-Dataset/archive/e1030e396613dd114f0c51fe34f2e2c9a5c01354.zip",
			Page:     "https://github.com/nccvector/Electro-Myography-EMG-Dataset",
			Licence:  "MIT",
			Citation: `"EMG Based Control of Individual Fingers of Robotic Hand" (SIET 2018). Data: github.com/nccvector/Electro-Myography-EMG-Dataset`,
		},
		{
			Name: layout.NinaproDB5.Name, Title: "NinaPro DB5, two armbands",
			URL: "https://ninapro.hevs.ch/files/DB5_Preproc/s{n}.zip", Parts: 10,
			Page:     "https://ninapro.hevs.ch/instructions/DB5.html",
			Licence:  "CC BY-ND 4.0",
			Citation: "Pizzolato, Tagliapietra, Cognolato, Reggiani, Müller and Atzori (2017). Comparison of six electromyography acquisition setups on hand movement classification tasks. PLOS ONE. doi:10.1371/journal.pone.0186132",
		},
		{
			Name: layout.NinaproDB1.Name, Title: "NinaPro DB1, not from a Myo",
			URL: "https://ninapro.hevs.ch/files/DB1/Preprocessed/s{n}.zip", Parts: 27,
			Page:     "https://doi.org/10.5061/dryad.1k84r",
			Licence:  "CC0 1.0",
			Citation: "Atzori and others (2014). Electromyography data for non-invasive naturally-controlled robotic hand prostheses. Scientific Data. doi:10.1038/sdata.2014.53",
		},
		{
			Name: layout.EPN.Name, Title: "EMG-EPN-612, a download of 5.5 GB",
			URL:      "https://zenodo.org/records/4421500/files/EMG-EPN612%20Dataset.zip?download=1",
			MD5:      "98bd3c315efab607cc54b2ed2f8f3ada",
			Page:     "https://doi.org/10.5281/zenodo.4421500",
			Licence:  "CC BY 4.0",
			Citation: "Artificial Intelligence and Computer Vision Research Lab, Escuela Politécnica Nacional. EMG-EPN-612 Dataset. Zenodo. doi:10.5281/zenodo.4421500",
		},
		{
			Name: layout.CoteAllard.Name, Title: "MyoArmbandDataset",
			URL:      "https://github.com/UlysseCoteAllard/MyoArmbandDataset/archive/4de3efef85356fbf565d96a150f386d99165cfee.zip",
			Page:     "https://github.com/UlysseCoteAllard/MyoArmbandDataset",
			Licence:  "GPL-3.0",
			Citation: "Côté-Allard, Fall, Drouin, Campeau-Lecours, Gosselin, Glette, Laviolette and Gosselin (2019). Deep learning for electromyographic hand gesture signal classification using transfer learning. arXiv:1801.07756. Data: github.com/UlysseCoteAllard/MyoArmbandDataset",
		},
		{
			Name: layout.LongTerm.Name, Title: "Wearable Sensor Long-term sEMG Dataset",
			URL:      "https://github.com/Suguru55/Wearable_Sensor_Long-term_sEMG_Dataset/archive/005b70cb0fd54f186e4fa17bcf66dcaf32937aa5.zip",
			Page:     "https://github.com/Suguru55/Wearable_Sensor_Long-term_sEMG_Dataset",
			Licence:  "Apache-2.0",
			Citation: "Kanoga, Kanemura and Asoh (2020). Are armband sEMG devices dense enough for long-term use? Sensor placement shifts cause significant reduction in recognition accuracy. Biomedical Signal Processing and Control 60, 101981",
		},
		{
			Name: layout.MyoDisCo.Name, Title: "MyoDisCo, brief gestures",
			URL:      "https://github.com/LibEMG/MyoDisCo/archive/db43facfa8b9116f7aa370b1f31ead4d43ceb2a4.zip",
			Page:     "https://github.com/LibEMG/MyoDisCo",
			Licence:  noLicence,
			Citation: "The LibEMG authors. Understanding the influence of confounding factors in myoelectric control for discrete gesture recognition. Journal of Neural Engineering. doi:10.1088/1741-2552/ad4915",
		},
		{
			Name: layout.DailyActivity.Name, Title: "MyoDisCo's people in daily activity",
			URL:      "https://github.com/eeddy/DiscreteMCI/archive/de74fff0cfb5b9b5ed9b3a0933eaf27ce2afa80b.zip",
			Page:     "https://github.com/eeddy/DiscreteMCI",
			Licence:  noLicence,
			Citation: "eeddy. DiscreteMCI, folder DiscoDataset. github.com/eeddy/DiscreteMCI",
		},
		{
			Name: layout.ElectrodeShift.Name, Title: "ElectrodeShift of CIILData",
			URL:      "https://github.com/LibEMG/CIILData/archive/b7230dd253b3cd2c2603f5fdeb0c3711551ba19f.zip",
			Page:     "https://github.com/LibEMG/CIILData",
			Licence:  noLicence,
			Citation: "The LibEMG authors. Context-informed incremental learning improves both the performance and resilience of myoelectric control. Journal of NeuroEngineering and Rehabilitation. doi:10.1186/s12984-024-01355-4",
		},
	}
}

// Path returns where the set's zip is kept, in the user's cache folder.
func (p PublicSet) Path() (string, error) {
	cache, err := os.UserCacheDir()
	if err != nil {
		return "", usage.Errorf("no cache folder for %s: %w", p.Name, err)
	}
	return filepath.Join(cache, "myobench", p.Name+".zip"), nil
}

// fetched is Path for a set that has been downloaded.
func (p PublicSet) fetched() (string, error) {
	path, err := p.Path()
	if err != nil {
		return "", err
	}
	if _, err := os.Stat(path); err != nil {
		return "", usage.Errorf("%s is not downloaded yet: run myobench fetch %s, or give the path of your own copy", p.Name, p.Name)
	}
	return path, nil
}
