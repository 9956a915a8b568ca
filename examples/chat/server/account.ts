import { fail, served } from "@hulla/api-rpc";
import { z } from "zod";
import { closeSession, openSession } from "../storage/users.ts";
import { a } from "./api.ts";

const SignIn = z.object({ name: z.string().trim().min(1).max(40), password: z.string().min(8) });

export const account = a.router({
  name: "account",
  routes: [
    a.endpoint.get("me", [], ({ user }) => user),
    a.endpoint("signIn", SignIn, ({ name, password }, { res }) => {
      const token = openSession(name, password);
      if (!token) return fail(401, "That is not the password");
      res?.cookie("session", token, { httpOnly: true, sameSite: "lax" });
    }),
    a.endpoint("signOut", [], ({ res }) => closeSession(res?.req.cookies.session)),
  ],
  adapters: { served },
});
