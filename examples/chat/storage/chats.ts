// Each function takes the user, and finds nothing of anybody else's.
import { database } from "./database.ts";

export interface Summary {
  title: string;
  turns: number;
}

export interface Turn {
  id: number;
  question: string;
  reply: string;
  isWhole: boolean;
  fileName: string | null;
}

const PAGE = 12;
const OWN_TURNS = "turns where chat in (select id from chats where user = ?)";

/** The newest chats that are older than `before`. */
export function pageOf(
  user: string,
  before: number | null,
): { ids: number[]; next: number | null } {
  const found = database.prepare(
    "select id from chats where user = ? and id < ? order by id desc limit ?",
  )
    .all(user, before ?? Number.MAX_SAFE_INTEGER, PAGE + 1).map(({ id }) => Number(id));
  return { ids: found.slice(0, PAGE), next: found.length > PAGE ? found[PAGE - 1] : null };
}

export function summaryOf(user: string, id: number): Summary | undefined {
  const row = database.prepare(
    "select title, (select count(*) from turns where chat = chats.id) as turns from chats where user = ? and id = ?",
  ).get(user, id);
  return row && { title: String(row.title), turns: Number(row.turns) };
}

export function addChat(user: string, title?: string): number {
  const id = Number(
    database.prepare("insert into chats (user) values (?)").run(user).lastInsertRowid,
  );
  if (!rename(user, id, title ?? `Chat ${id}`)) rename(user, id, `Chat ${crypto.randomUUID()}`);
  return id;
}

/** False if another of the user's chats has that title. */
export function rename(user: string, id: number, title: string): boolean {
  return database.prepare("update or ignore chats set title = ? where user = ? and id = ?").run(
    title,
    user,
    id,
  ).changes > 0;
}

export function turnsOf(user: string, chat: number): Turn[] {
  return database.prepare(
    `select id, question, reply, is_whole, file_name from ${OWN_TURNS} and chat = ? order by id`,
  ).all(user, chat).map((row) => ({
    id: Number(row.id),
    question: String(row.question),
    reply: String(row.reply),
    isWhole: row.is_whole === 1,
    fileName: row.file_name === null ? null : String(row.file_name),
  }));
}

/** Gives the new turn's id, or nothing if there is no such chat. */
export async function addTurn(
  user: string,
  chat: number,
  question: string,
  file?: File,
): Promise<number | undefined> {
  if (!summaryOf(user, chat)) return undefined;
  const bytes = file ? await file.bytes() : null;
  const added = database.prepare(
    "insert into turns (chat, question, file_name, file_type, file) values (?, ?, ?, ?, ?)",
  )
    .run(chat, question, file?.name ?? null, file?.type ?? null, bytes);
  return Number(added.lastInsertRowid);
}

export function questionOf(user: string, turn: number): string | undefined {
  const row = database.prepare(`select question from ${OWN_TURNS} and id = ?`).get(user, turn);
  return row && String(row.question);
}

export function saveReply(user: string, turn: number, reply: string): void {
  database.prepare(
    `update turns set reply = ? where id in (select id from ${OWN_TURNS} and id = ?)`,
  ).run(reply, user, turn);
}

export function finishReply(user: string, turn: number): void {
  database.prepare(
    `update turns set is_whole = 1 where id in (select id from ${OWN_TURNS} and id = ?)`,
  ).run(user, turn);
}

export function fileOf(user: string, turn: number): File | undefined {
  const row = database.prepare(`select file_name, file_type, file from ${OWN_TURNS} and id = ?`)
    .get(user, turn);
  if (!(row?.file instanceof Uint8Array)) return undefined;
  return new File([row.file], String(row.file_name), { type: String(row.file_type) });
}

const SAMPLES = [
  "Tea for a long train ride",
  "Which teapot to buy",
  "Matcha, first try",
  "Gifts under twenty",
  "Chai from scratch",
  "Is white tea worth it?",
  "Descaling the kettle",
  "Tea with a cheese board",
  "Caffeine after six",
  "Oolong, a short list",
  "Growing mint indoors",
  "Scones for eight",
  "Water: tap or filter?",
  "Iced tea for a picnic",
  "Brewing green tea",
];

/** A new account starts with some chats, so that its list has a second page. */
export function addSamples(user: string): void {
  for (const title of SAMPLES) addChat(user, title);
}
