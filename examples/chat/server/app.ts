import process from "node:process";
import { nodeListener, serve } from "@hulla/api-rpc";
import cookieParser from "cookie-parser";
import express, { type Request, type Response } from "express";
import { userOf } from "../storage/users.ts";
import { account } from "./account.ts";
import { chats } from "./chats.ts";

const handler = serve({
  prefix: "/rpc",
  routers: [account, chats],
  maxBatch: 20,
  cors: { origins: [`${process.env.PAGE_ORIGIN}`], credentials: true },
  context: (_, __, req: Request, res: Response) => ({ user: userOf(req.cookies.session), res }),
});

export const app = express().use(cookieParser()).use("/rpc", nodeListener(handler));
