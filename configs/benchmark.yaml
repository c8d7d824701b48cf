# The suite of myobench benchmark: the built-in recognisers on each public set, under its standard split.
# Beside name, data, with, note, configs, min-accuracy and published, a set takes any flag of myobench run.
# adapt-on concerns only adaptive, which then reads the raw session and gets no help from the marks of the trials.
configs: [recommended, live, adaptive]
sets:
  - name: electrode-shift
    note: the armband turned by 45 degrees
    protocol: session
    adapt-on: session
  - name: long-term
    note: days 2 to 10 of 30, the armband put on anew
    protocol: session
    where: day=1-10
    adapt-on: session
  - name: myo-readings
    note: later sessions
    protocol: session
    adapt-on: session
    rank-by: balanced
  # Two of UCI's people have a seventh class, which published figures leave out.
  - name: uci-series
    data: [uci, uci-emg-gestures]
    classes: &six rest,fist,flexion,extension,radial-deviation,ulnar-deviation
    note: a second series, one or two minutes after the first
    protocol: session
    adapt-on: session
  - name: uci-subjects
    data: [uci, uci-emg-gestures]
    classes: *six
    note: an unseen person
    protocol: subject
    adapt-on: session
  # TinyMyo standardises each tested file on itself, so only a config that reads the tested signal has the same task.
  - name: uci-31-36
    data: [uci, uci-emg-gestures]
    classes: *six
    note: people 1 to 24 against 31 to 36, in 1 s windows every 500 ms, adapting on the tested trials
    configs: [adaptive]
    protocol: subject
    train-subjects: 1-24
    test-subjects: 31-36
    window: 1s
    stride: 500ms
    published: {accuracy: 97.56%, source: TinyMyo}
  # Published NinaPro figures are for 41 or 53 classes, and depend on which exercises a copy holds.
  - name: ninapro-db5
    note: repetitions 2 and 5
    configs: [recommended, live]
    protocol: repetition
    test-repetitions: 2,5
    rank-by: balanced
  - name: ninapro-db1
    note: repetitions 2, 5 and 7
    configs: [recommended]
    protocol: repetition
    test-repetitions: 2,5,7
    rank-by: balanced
  - name: cote-allard
    note: the two test rounds
    protocol: session
    adapt-on: session
  - name: fingers
    note: pooled trials, since it names no people
    configs: [recommended]
    protocol: random-trial
  - name: myodisco
    note: brief gestures on the next day
    configs: [commands]
    protocol: session
    train-on: day=1
    test-on: session=day2 # The four positions are on day 2 as well.
  - name: myodisco-positions
    data: myodisco
    note: brief gestures on the next day, in four positions of the limb
    configs: [commands]
    protocol: session
    train-on: day=1
    test-on: position=1-4
  - name: daily-activity
    with: myodisco
    note: myodisco again, and ten minutes of typing, writing, phoning and walking that training has not seen
    configs: [commands]
    protocol: session
    ignore-class: activity
    train-on: day=1
    test-on: session=day2+everyday*
  - name: held-commands
    data: myo-readings
    note: myo-readings again, with one command for each held gesture
    configs: [commands]
    protocol: session
  # Only the first half of each testing user's trials has labels. Windows keep to the marked activity.
  - name: epn-612
    note: the 306 training users against the 306 testing users
    configs: [recommended, commands]
    protocol: subject
    train-subjects: training-*
    test-subjects: testing-*
