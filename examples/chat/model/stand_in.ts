// Plays a language model's API, as openapi.yaml describes it. It knows nothing of @hulla/api.
import { setTimeout as sleep } from "node:timers/promises";
import express, { type Express } from "express";

const ANSWERS: [RegExp, string][] = [
  [
    /green/i,
    "Green tea likes water at about 80 °C and two minutes in the pot. Boiling water makes it bitter, so let the kettle rest first. Good leaves will give you three infusions.",
  ],
  [
    /store|keep/i,
    "Keep tea in a closed tin, away from light, heat and anything that smells. The fridge is a poor place for it, since the leaves take up damp each time that you open the tin.",
  ],
  [
    /cold|iced/i,
    "Put ten grams of leaves in a litre of cold water, and leave it in the fridge overnight. Strain it in the morning. It comes out sweeter than tea that was brewed hot and then cooled.",
  ],
];
const OTHERWISE =
  "I am only a stand-in for a real model, with a few answers about tea. Ask me how to brew green tea, how to store it, or how to make it cold, and I will do better.";

/** The API, as an Express app. */
export const standIn: Express = express().post("/completions", express.json(), async (req, res) => {
  const answer = ANSWERS.find(([topic]) => topic.test(req.body.prompt))?.[1] ?? OTHERWISE;
  res.type("text/event-stream").flushHeaders();
  for (const word of answer.split(/(?= )/)) {
    await sleep(80);
    if (res.destroyed) return console.log("model: stopped");
    res.write(`data: ${JSON.stringify({ word })}\n\n`);
  }
  res.end("data: [DONE]\n\n");
});
