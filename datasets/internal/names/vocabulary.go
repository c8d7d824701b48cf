package names

// The words in this file are folded: in lower case, and without the accents of Latin letters.

// keys gives the words that say what the number after them is, under the roles that it may then have.
// The first role is the likeliest. One that is not built in is the name of a factor.
//
//nolint:misspell // Some are not English.
var keys = invert(map[string]string{
	"subject": `u id pt sub subj sbj suj subject subjects participant person people patient user usr volunteer student
		signer player actor individual male female man woman amputee healthy intact sujeto sujeito sujet soggetto
		proband persona personne pessoa usuario utente utilisateur participante voluntario individuo paciente osoba
		kisi denek subjek responden испытуемый субъект человек участник 受试者 被试 用户 被験者 피험자`,
	"subject session":  "s",
	"subject position": "p",
	"session sitting":  "ses sess session sesion sessao sessione sitzung seance sesja oturum sesi сессия сеанс",
	"session day":      "d day date dia jour giorno dzien gun hari день",
	"session week":     "week semana woche semaine settimana",
	"session visit":    "visit",
	"class": `c g m cl cls class classes label lbl ges gest gesture gestures mot motion mov mvt move movement act
		action sign letter alphabet char digit word grip grasp finger pose command category gesto geste gestos
		movimiento movimento mouvement bewegung clase classe klasse letra lettre lettera buchstabe signo sena sinal
		dedo hareket gerakan huruf жест класс движение 手势 动作 動作 동작`,
	"rep session": `r t tr rep reps repeat repetition trial trail try attempt take sample instance example iter
		iteration cycle run round rec record recording test measurement segment seg repeticion repeticao ripetizione
		wiederholung versuch essai prueba prova intento tentativa muestra amostra toma coleta teste deneme percobaan
		попытка повтор`,
	"session block rep": "block set series serie batch experiment exp",
	"exercise class":    "e ex exercise ejercicio exercicio esercizio exercice ubung",
	"task class":        "task activity",
	"posture class":     "posture postura",
	"position class":    "pos position posicion posicao posizione",
	"placement":         "loc location place placement shift rotation",
	"force":             "force level load weight mvc effort intensity",
	"angle":             "angle deg",
	"speed":             "speed",
	"condition":         "cond condition",
	"group":             "group",
	"channel":           "ch channel electrode",
})

// levelWords gives the words that are themselves the levels of something, under the roles that this may have.
var levelWords = invert(map[string]string{
	"session split": `train training trainset test testing testset val valid validation eval evaluation dev holdout
		calibration online offline pre post before after baseline retest morning afternoon evening night monday
		tuesday wednesday thursday friday saturday sunday today yesterday entrenamiento treino treinamento teste
		prueba`,
	"side class": `l r lh rh left right both lefthand righthand leftarm rightarm dominant nondominant izquierda
		izquierdo derecha derecho esquerda esquerdo direita direito gauche droite links rechts sinistra destra`,
	"force class": `low lo mid med medium moderate normal high hi hard light soft gentle strong weak heavy max maximum
		min`,
	"speed class":   "slow fast quick static dynamic",
	"posture class": `sit sitting seated stand standing walk walking lying running raised lowered horizontal vertical`,
	"placement": `forearm elbow wrist upperarm shoulder proximal distal shifted rotated biceps triceps deltoid flexor
		extensor brachioradialis cotovelo pulso antebraco codo antebrazo`,
	"group": `m f male female males females men women healthy amputee amputees able bodied intact control controls
		patient patients stroke`,
})

// sense is a set of the things that a word can stand for. One word may have several.
type sense uint8

const (
	// A gesture word is part of the name of a movement, a hand shape, a sign or an activity.
	gesture sense = 1 << iota
	givenName
	// A filler says nothing of whose signal a file holds, or of which gesture.
	filler
	// A derived file was computed from a recording.
	derived
	// A motion file holds the armband's other sensors.
	motion
	// A table of notes says something about recordings.
	notes
)

var senses = combine(map[sense]string{
	gesture: gestureWords, givenName: givenNames, filler: fillerWords + " " + derivedWords, derived: derivedWords,
	motion: `acc accel accelerometer acceleration gyr gyro gyroscope imu ori orient orientation quat quaternion euler
		mag magnetometer`,
	notes: `label labels ann annotation annotations target targets cues events markers stimulus meta metadata info
		summary results predictions participants subjects`,
})

const derivedWords = `processed preprocessed filtered filt smooth smoothed normalized normalised norm scaled rectified
	envelope cleaned cropped trimmed resampled augmented merged combined concat concatenated feature features feat rms
	mav avg fft`

const fillerWords = `emg semg myo raw data dataset datos dados dati daten donnees signal signals reading readings
	value values vals file log out output input result results tmp temp new old final copy backup full whole all test
	testing train training val validation demo example sample samples record recorded recording recordings rec take
	trial session experiment cal cali calib calibration calibrate untitled unlabelled unlabeled dynamic moving extra
	redo again fixed st nd rd th 数据 データ 데이터 данные`

// gestureWords are in English, Spanish, Portuguese, French, Italian, German, Dutch, Polish, Turkish, Indonesian,
// Vietnamese, Russian, Chinese, Japanese and Korean, in that order.
const gestureWords = `
	rest resting relax relaxed idle neutral none nothing null still noise other unknown nomove nomotion fist open
	opened close closed spread pinch grip grips grasp grab clench squeeze hold release press push pull lift flex
	flexion flx ext extend extension pro pron pronate pronation sup supinate supination abduction adduction radial
	ulnar deviation rotate twist turn roll wave in out inward outward inside outside up down upward downward left
	right forward backward back front clockwise counterclockwise cw ccw hand palm wrist finger fingers thumb thumbs
	index middle ring little pinky pinkie point pointing pointer tap double snap flick swipe click clap punch knock
	shake scroll zoom circle ok okay victory peace horns spider spiderman gun shaka claw hook tripod lateral key
	power precision cylinder cylindrical sphere spherical tip palmar chuck ball cup bottle pen rock paper scissors
	scissor stone lizard spock stop go start enter space yes no hello hi bye goodbye thanks thank please sorry help
	love like dislike good bad zero one two three four five six seven eight nine ten walk walking type typing write
	writing phone eat eating drink drinking throw pick pickup reach
	reposo descanso relajado puno abierta abierto abrir cerrada cerrado cerrar pinza mano muneca dedo dedos pulgar
	indice medio anular menique arriba abajo izquierda derecha adentro afuera pronacion supinacion agarre piedra
	papel tijera hola
	repouso relaxado punho aberta aberto fechada fechado fechar pinca mao polegar indicador anelar mindinho flexao
	extensao pronacao supinacao cima baixo esquerda direita pedra tesoura
	repos poing ouvert ouverte ferme fermee pince poignet doigt pouce majeur annulaire auriculaire haut bas gauche
	droite pierre feuille ciseaux
	riposo pugno aperta aperto chiusa chiuso apertura chiusura presa polso dito pollice anulare mignolo flessione
	estensione pronazione supinazione sinistra destra sasso carta forbice
	ruhe entspannt faust offen geschlossen spreizen greifen griff daumen zeigefinger beugen beugung strecken
	streckung links rechts hoch runter oben unten stein schere papier
	rust vuist duim knijp
	piesc spoczynek otwarta kciuk palec zgiecie wyprost
	yumruk dinlenme acik kapali parmak bilek yukari asagi
	istirahat diam kepal genggam buka tutup jempol telunjuk tengah manis kelingking atas bawah kiri kanan
	nghi tay ngon
	покой кулак ладонь палец сгибание разгибание щепоть вверх вниз влево вправо камень ножницы бумага привет спасибо
	拳 握 掌 指 腕 翻 捏 抓 放松 休息 静止 张开 屈 伸 上 下 左 右 石头 剪刀 布
	グー チョキ パー 安静
	주먹 휴식 손 엄지 검지 가위 바위`
