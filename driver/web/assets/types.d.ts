// The JSON that the program gives the page. Only the type checker reads this file.

type Facts = Record<string, string>;

interface Progress {
  done: number;
  total: number;
  moves: number;
  begun: boolean;
  /** A client is at work. */
  busy: boolean;
  /** A move or a typed command waits for the card. */
  waiting: boolean;
  playing: boolean;
  failure: string;
}

interface Slot {
  name: string;
  /** It tells the card from all others, also from those of other processes. */
  key: string;
  /** The card is one of the process that serves the page. */
  own: boolean;
  /** The card's process answers. Only then does the slot have the optional fields. */
  answers: boolean;
  in: boolean;
  pcsc: 'card' | 'no card' | 'unplugged' | 'no reader';
  id: number;
  revision: number;
  faults: string[];
  /** What the PIN pad asks, if anything. */
  keypad: string | null;
  question?: number;
  in_modem?: boolean;
  served?: number;
  exchanges?: number;
  remarks?: number;
  /** The version of its script. */
  script: number;
  /** The script's next line, or 0 at its end. */
  line: number;
  progress: Progress;
}

interface Overview {
  slots: (Slot | null)[];
  show: {
    version: string;
    busy: boolean;
    card: { slot: number; in: boolean; failure: string } | null;
  };
}

interface Share {
  part: number;
  whole: number;
}

interface PictureItem {
  icon: string;
  label: string;
  details: string[];
  state: 'plain' | 'on' | 'off' | 'alert';
  filled: Share | null;
  tries: Share | null;
  changed: boolean;
}

interface Picture {
  kind: string;
  holder: string;
  number: string;
  identity: string;
  issued: boolean;
  stages: string[];
  stage: string;
  groups: { title: string; items: PictureItem[] }[];
}

interface Exchange {
  time: string;
  name: string;
  file: string;
  command: string;
  answer: string;
  meaning: string;
  kindness: string;
  changed: number[];
  succeeded: boolean;
}

type TraceEntry = { key: string } & (Exchange | { remark: string; succeeded: boolean });

interface Change {
  what: string;
  before: string | null;
  after: string | null;
}

interface Turn {
  question: string;
  answer: string;
  data: string;
  succeeded: boolean;
}

interface Outcome {
  sentence: string;
  notes: string[];
  said: string[];
  changes: Change[];
  dialogue: Turn[];
  exchanges: Exchange[];
}

interface Stage {
  scene: 'title' | 'step' | 'client' | 'end';
  acts: string[];
  act: number;
  step: number;
  steps: number;
  next: string;
  can_go_back: boolean;
  shows_commands: boolean;
  outcome: Outcome | null;
  pictures: Picture[];
}

interface CardFile {
  path: string;
  name: string;
  structure: string;
  active: boolean;
  access: Facts;
  decoded: Facts;
  size?: number;
  record_length?: number;
  /** It is null if it is masked. */
  content?: string | null;
}

interface Code {
  name: string;
  tries_left: number;
  max_tries: number;
  enabled: boolean;
}

/** Something that a card has beside its own files. */
interface Part {
  id: string;
  name: string;
  summary: string;
  facts: [string, string][];
  files: CardFile[];
  codes: Code[];
}

interface Contact {
  book: string | null;
  record: number;
  name: string;
  number: string;
  nickname: string | null;
  numbers: { number: string; label: string | null }[];
  emails: string[];
  groups: string[];
}

interface Card {
  template: string;
  settings: Facts;
  state: Facts;
  codes: Code[];
  files: CardFile[];
  parts: Part[];
  life_cycle: string[];
  stage: string;
  powered: boolean;
  rights: string[];
  picture: Picture;
  has_phone_book: boolean;
  phone_books: { name: string; entries: number; has_details: boolean }[];
  contacts: Contact[];
}

type Child = Node | string;
