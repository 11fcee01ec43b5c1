// Everything that the page says. The teacher's words only ever become text nodes, never markup.

export const byId = (id) => document.getElementById(id);

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function write(id, text) {
  if (byId(id).textContent !== text) byId(id).textContent = text;
}

const clockText = (seconds) => `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, "0")}`;
export const spanAt = (spans, frame) => spans.find(({ start, end }) => start <= frame && frame < end);

export class Wording {
  /** `choose` is called with the step or the turn that the pupil taps. */
  constructor(lesson, choose) {
    Object.assign(this, { lesson, choose, buttons: new Map(), step: null });
    this.speak(lesson.language);
  }

  say(message, values = {}) {
    return this.lesson.messages[message][this.language].replace(/\{(\w+)\}/g, (_, name) => values[name]);
  }

  get otherLanguage() {
    const codes = Object.keys(this.lesson.languages);
    return codes[(codes.indexOf(this.language) + 1) % codes.length];
  }

  speak(language) {
    const { lesson } = this;
    document.documentElement.lang = this.language = language;
    for (const node of document.querySelectorAll("[data-text]")) node.textContent = this.say(node.dataset.text);
    for (const node of document.querySelectorAll("[data-label]")) {
      node.setAttribute("aria-label", this.say(node.dataset.label));
    }
    Object.assign(byId("language"), { lang: this.otherLanguage, textContent: lesson.languages[this.otherLanguage] });
    write("title", lesson.title);
    write("score", lesson.score);
    lesson.dancers.forEach((name, side) => write(`dancer-${side}`, name));
    const entry = ({ title, value }) => [element("dt", {}, title[language]), element("dd", {}, value)];
    byId("credits").replaceChildren(...lesson.credits.map((credits) => element("dl", {}, ...credits.flatMap(entry))));
    this.listSteps();
    this.step = null;
  }

  nameOf(step) {
    return step.name || this.say("unnamed");
  }

  /** A row of steps for each turn of the cycle, and for what lies between turns. */
  listSteps() {
    const rows = [];
    const button = (span, ...children) => {
      const made = element("button", { onclick: () => this.choose(span) }, ...children);
      this.buttons.set(span, made);
      return made;
    };
    this.lesson.steps.forEach((step, number, steps) => {
      const turn = this.lesson.turns[step.turn];
      if (!number || step.turn !== steps[number - 1].turn) {
        rows.push(element("li", {}, ...(turn ? [button(turn, element("b", {}, this.say("turn", turn)))] : [])));
      }
      const made = button(step, this.nameOf(step));
      made.className = step.isReviewed ? "step" : "step unreviewed";
      made.style.setProperty("--code", step.colour);
      if (!step.isReviewed) made.title = this.say("unreviewed");
      rows[rows.length - 1].append(made);
    });
    byId("steps").replaceChildren(...rows);
  }

  showLoop(loop) {
    for (const [span, button] of this.buttons) button.setAttribute("aria-pressed", span === loop);
  }

  showFrame(frame) {
    const { steps, words, fps, end } = this.lesson;
    const step = spanAt(steps, frame);
    if (step !== this.step) this.showStep(step);
    const count = step?.beats.filter((beat, number) => !number || beat <= frame).length;
    [...byId("counts").children].forEach((node, number) => node.classList.toggle("now", number === count - 1));
    write("words", words.flatMap((tier) => spanAt(tier, frame)?.text ?? []).join(" / "));
    write("time", `${clockText(frame / fps)} / ${clockText(end / fps)}`);
    byId("seek").value = frame;
    byId("seek").setAttribute("aria-valuetext", clockText(frame / fps));
  }

  showStep(step) {
    this.buttons.get(this.step)?.removeAttribute("aria-current");
    this.buttons.get(step)?.setAttribute("aria-current", "step");
    this.step = step;
    byId("caption").hidden = !step;
    byId("caption").style.setProperty("--code", step?.colour ?? "");
    write("name", step ? this.nameOf(step) : "");
    write("reading", step?.reading ?? "");
    byId("unreviewed").hidden = !step || step.isReviewed;
    const counts = step?.beats.map((_, number) => element("span", {}, step.firstCount + number));
    byId("counts").replaceChildren(...(counts ?? []));
    write("description", step?.paragraphs.join("\n") ?? "");
    byId("description").scrollTop = 0;
  }
}
