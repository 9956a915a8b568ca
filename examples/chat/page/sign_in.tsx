import { useMutation } from "@tanstack/react-query";
import type { ReactNode, SubmitEvent } from "react";
import { account } from "../client/routers.ts";
import { Problem } from "./problem.tsx";

export function SignIn(): ReactNode {
  const { mutate, error, isPending } = useMutation(account.mutation.call("signIn"));
  function submit(event: SubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    const form = new FormData(event.currentTarget);
    mutate({ name: `${form.get("name")}`, password: `${form.get("password")}` });
  }
  return (
    <form className="sign-in" onSubmit={submit}>
      <h1>Teatime</h1>
      <p>Sign in, or pick a new name to make an account.</p>
      <label>
        Name{" "}
        <input
          name="name"
          required
          pattern=".*\S.*"
          maxLength={40}
          autoComplete="username"
          autoFocus
        />
      </label>
      <label>
        Password{" "}
        <input
          name="password"
          type="password"
          required
          minLength={8}
          autoComplete="current-password"
        />
      </label>
      <Problem error={error} />
      <button type="submit" className="primary" disabled={isPending}>Sign in</button>
    </form>
  );
}
