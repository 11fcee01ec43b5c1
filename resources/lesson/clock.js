// The lesson's time, in frames of the take. While there is music, the dancer keeps to it.

import { bytesOf, clamp } from "./track.js";

const LONGEST_TICK = 0.25; // seconds; after a longer stall the dance goes on from where it was
const PULL = 8; // how quickly the picture closes on the music, whose own clock moves in jerks

export class Clock {
  constructor({ fps, first, end, music }, changed) {
    Object.assign(this, { fps, changed, whole: { start: first, end }, frame: first, speed: 1 });
    this.loop = null; // a step or a turn
    this.isPlaying = false;
    this.wantsMusic = Boolean(music);
    this.music = music && new Audio(URL.createObjectURL(new Blob([bytesOf(music)], { type: "audio/mp4" })));
    this.music?.addEventListener("pause", () => {
      // A phone call or a headset's button has stopped it.
      if (this.isPlaying && this.wantsMusic && this.music.paused && !this.music.ended) this.set({ isPlaying: false });
    });
  }

  get passage() {
    return this.loop ?? this.whole;
  }

  get isAtEnd() {
    return this.frame >= this.whole.end - 1;
  }

  /** Change any of `frame`, `loop`, `speed`, `isPlaying` and `wantsMusic`. */
  set(settings) {
    Object.assign(this, settings);
    this.frame = clamp(this.frame, this.whole.start, this.whole.end - 1);
    const { music } = this;
    if (music && this.isPlaying && this.wantsMusic) {
      music.playbackRate = this.speed;
      if (music.paused || "frame" in settings) music.currentTime = this.frame / this.fps;
      music.play().catch((error) => {
        if (error.name !== "AbortError") this.set({ wantsMusic: false });
      });
    } else {
      music?.pause();
    }
    this.changed();
  }

  /** `pace` is a blend's own timing, which gives way to the music's. */
  advance(elapsed, pace) {
    const [seconds, { music, passage }] = [Math.min(elapsed, LONGEST_TICK), this];
    if (music && !music.paused) {
      if (music.seeking) return;
      const lead = music.currentTime * this.fps - this.frame;
      this.frame += Math.max(seconds * this.speed * this.fps + lead * Math.min(PULL * seconds, 1), 0);
    } else {
      this.frame += seconds * this.speed * this.fps * pace;
    }
    if (this.frame < passage.end) return;
    this.set(this.loop ? { frame: passage.start } : { isPlaying: false });
  }
}
