"use client";
import { useMutation } from "@tanstack/react-query";
import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import { explain } from "./explain.ts";
import { account } from "./routers.ts";

export function SignIn(): ReactNode {
  const { refresh } = useRouter();
  const signIn = useMutation({ ...account.mutation.call("signIn"), onSuccess: () => refresh() });
  const submit = (form: FormData): void =>
    signIn.mutate({ name: `${form.get("name")}`, password: `${form.get("password")}` });
  return (
    <form action={submit}>
      <p>A new name makes an account.</p>
      <input name="name" aria-label="Name" placeholder="Name" />
      <input name="password" type="password" aria-label="Password" placeholder="Password" />
      <button type="submit">Sign in</button>
      <p role="status">{explain(signIn.error)}</p>
    </form>
  );
}

export function SignOut({ user }: { user: string }): ReactNode {
  const { refresh } = useRouter();
  const signOut = useMutation({ ...account.mutation.call("signOut"), onSuccess: () => refresh() });
  return <button type="button" onClick={() => signOut.mutate()}>Sign out {user}</button>;
}
