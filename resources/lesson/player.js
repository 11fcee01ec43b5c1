// Joins the dancer, the clock and the words to the page's controls.

import { artistFor } from "./artists.js";
import { Camera, steer } from "./camera.js";
import { Clock } from "./clock.js";
import { Dancer } from "./dancer.js";
import { Wording, byId, spanAt } from "./text.js";

const BEARINGS = { front: 0, behind: Math.PI };
// Keys that a focused control has its own use for.
const OWNERS = { " ": "button, select, summary", ArrowLeft: "input, select", ArrowRight: "input, select" };
const SHARPEST = 2; // device pixels for each of the page's; more would only drain the battery

const rgbOf = (colour) => colour.match(/\d+/g).slice(0, 3).map((part) => part / 255);

class Player {
  constructor(lesson) {
    this.lesson = lesson;
    this.canvas = byId("stage");
    this.dancer = new Dancer(lesson);
    this.camera = new Camera();
    this.artist = artistFor(this.canvas, lesson);
    this.clock = new Clock(lesson, () => this.refresh());
    this.wording = new Wording(lesson, (span) => this.practise(span === this.clock.loop ? null : span));
    this.fixedHeading = null; // while the view does not turn with the dancer
    this.lastTick = null;
    this.isDue = false;
    this.connect();
    this.refresh();
  }

  /** Loop a step or a turn from its start; or, given none, dance on. */
  practise(loop) {
    this.clock.set(loop ? { loop, frame: loop.start, isPlaying: true } : { loop });
  }

  playOrPause() {
    const { clock } = this;
    const again = clock.isAtEnd && !clock.isPlaying ? { frame: clock.passage.start } : {};
    clock.set({ isPlaying: !clock.isPlaying, ...again });
  }

  /** To the step after this one (1) or before it (-1), taking the loop along. */
  skip(direction) {
    const { clock, lesson } = this;
    const here = spanAt(lesson.steps, clock.frame)?.start ?? clock.frame;
    const ahead = lesson.steps.filter(({ start }) => direction * (start - here) > 0);
    const step = ahead[direction > 0 ? 0 : ahead.length - 1];
    if (step) clock.set({ frame: step.start, loop: clock.loop && step });
  }

  seek(frame) {
    const { loop } = this.clock;
    this.clock.set({ frame, loop: loop && spanAt([loop], frame) ? loop : null });
  }

  /** A loop is seen from one place, so that a turn within it can be seen as a turn. */
  get heading() {
    const { loop, frame } = this.clock;
    const isStep = this.lesson.steps.includes(loop);
    return this.fixedHeading ?? this.dancer.cameraAt(isStep ? (loop.start + loop.end) / 2 : frame)[3];
  }

  lookFrom(side) {
    this.camera.lookFrom(BEARINGS[side]);
    if (this.fixedHeading !== null) this.fixedHeading = this.dancer.cameraAt(this.clock.frame)[3];
  }

  connect() {
    const { clock, camera, lesson, wording } = this;
    const buttons = {
      play: () => this.playOrPause(),
      previous: () => this.skip(-1),
      next: () => this.skip(1),
      loop: () => clock.set({ loop: clock.loop ? null : (spanAt(lesson.steps, clock.frame) ?? clock.whole) }),
      front: () => this.lookFrom("front"),
      behind: () => this.lookFrom("behind"),
      mirror: () => (camera.isMirrored = !camera.isMirrored),
      follow: () => (this.fixedHeading = this.fixedHeading === null ? this.heading : null),
      music: () => clock.set({ wantsMusic: !clock.wantsMusic }),
      language: () => wording.speak(wording.otherLanguage),
    };
    const fields = {
      seek: (frame) => this.seek(frame),
      speed: (speed) => clock.set({ speed }),
      ratio: (ratio) => (this.dancer.ratio = ratio),
    };
    for (const [id, press] of Object.entries(buttons)) byId(id).addEventListener("click", press);
    for (const [id, set] of Object.entries(fields)) {
      byId(id).addEventListener("input", () => set(Number(byId(id).value)));
    }
    for (const kind of ["click", "input"]) addEventListener(kind, () => this.refresh());
    addEventListener("keydown", (event) => this.press(event));
    steer(camera, this.canvas, () => this.refresh());
    new ResizeObserver(() => this.refresh()).observe(this.canvas);
    this.canvas.addEventListener("webglcontextrestored", () => this.refresh());
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.refresh());
    document.addEventListener("visibilitychange", () => clock.set({ isPlaying: false }));

    Object.assign(byId("seek"), { min: lesson.first, max: lesson.end - 1 });
    const has = {
      music: lesson.music,
      words: lesson.words.some((tier) => tier.length),
      blend: lesson.dancers.length,
      "score-section": lesson.score,
      "steps-section": lesson.steps.length,
      previous: lesson.steps.length,
      next: lesson.steps.length,
      description: lesson.steps.some((step) => step.paragraphs.length),
    };
    for (const [id, isThere] of Object.entries(has)) byId(id).hidden = !isThere;
    document.querySelector("main").hidden = false;
    byId("no-script").remove();
  }

  press(event) {
    const { camera, clock } = this;
    const click = (id) => () => byId(id).click();
    const changeSpeed = (by) => () => {
      const option = byId("speed").options[byId("speed").selectedIndex + by];
      if (option) clock.set({ speed: Number(option.value) });
    };
    const plain = {
      " ": click("play"),
      k: click("play"),
      l: click("loop"),
      f: click("front"),
      b: click("behind"),
      m: click("mirror"),
      ArrowLeft: click("previous"),
      ArrowRight: click("next"),
      ",": changeSpeed(-1),
      ".": changeSpeed(1),
      "+": () => camera.magnify(1.2),
      "-": () => camera.magnify(1 / 1.2),
    };
    const shifted = {
      ArrowLeft: () => camera.orbit(Math.PI / 12, 0),
      ArrowRight: () => camera.orbit(-Math.PI / 12, 0),
      ArrowUp: () => camera.orbit(0, 0.2),
      ArrowDown: () => camera.orbit(0, -0.2),
    };
    const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
    const isTheControls = !event.shiftKey && key in OWNERS && event.target.matches(OWNERS[key]);
    const act = (event.shiftKey && shifted[key]) || plain[key];
    if (!act || event.ctrlKey || event.metaKey || event.altKey || isTheControls) return;
    event.preventDefault();
    act();
    this.refresh();
  }

  /** Show the controls as things stand, and have the stage drawn. */
  refresh() {
    const { clock, camera, wording } = this;
    const pressed = {
      loop: Boolean(clock.loop),
      front: Math.cos(camera.bearing) > 0.999,
      behind: Math.cos(camera.bearing) < -0.999,
      mirror: camera.isMirrored,
      follow: this.fixedHeading === null,
      music: clock.wantsMusic,
    };
    for (const [id, isOn] of Object.entries(pressed)) byId(id).setAttribute("aria-pressed", isOn);
    byId("play").setAttribute("aria-label", wording.say(clock.isPlaying ? "pause" : "play"));
    byId("play").classList.toggle("playing", clock.isPlaying);
    byId("speed").value = clock.speed;
    byId("name").setAttribute("aria-live", clock.isPlaying ? "off" : "polite");
    wording.showLoop(clock.loop);
    this.askForTick();
  }

  askForTick() {
    if (!this.isDue) requestAnimationFrame((now) => this.tick(now));
    this.isDue = true;
  }

  tick(now) {
    const { clock } = this;
    this.isDue = false;
    if (clock.isPlaying) clock.advance((now - (this.lastTick ?? now)) / 1000, this.dancer.paceAt(clock.frame));
    this.lastTick = clock.isPlaying ? now : null;
    this.wording.showFrame(clock.frame);
    this.draw();
    if (clock.isPlaying) this.askForTick();
  }

  draw() {
    const { canvas, clock, dancer, lesson } = this;
    const sharpness = Math.min(devicePixelRatio, SHARPEST);
    const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((side) => Math.ceil(side * sharpness) || 1);
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    const [x, y, z] = dancer.cameraAt(clock.frame);
    const target = [x, Math.max(lesson.figure.level, y - 0.15), z];
    const lens = this.camera.lens(target, this.heading, lesson.figure.radius, width / height);
    const looks = getComputedStyle(canvas);
    const colours = { sky: rgbOf(looks.backgroundColor), floor: rgbOf(looks.color) };
    this.artist.draw(dancer.solidsAt(clock.frame, clock.passage.start), lens, colours);
  }
}

window.player = new Player(JSON.parse(byId("lesson").textContent));
