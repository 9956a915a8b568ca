import type { Page, Todo } from "./router.ts";

const PAGE_SIZE = 4;

/** A to-do API under `/api`, kept in memory, newest first. It knows nothing of the router. */
export function todoAPI(titles: string[] = []): (request: Request) => Promise<Response> {
  const list: Todo[] = titles.map((title, i) => ({ id: i + 1, title, done: false })).reverse();
  const refuse = (status: number, message: string): Response =>
    Response.json({ message }, { status });

  return async (request) => {
    const { pathname, searchParams } = new URL(request.url);
    const body = await request.json().catch(() => null);
    const todo = list.find(({ id }) => pathname === `/api/todos/${id}`);

    switch (`${request.method} ${todo ? "one" : pathname}`) {
      case "GET /api/todos": {
        const page = Number(searchParams.get("page") ?? 1);
        if (!Number.isInteger(page) || page < 1) return refuse(400, "Pages count from 1");
        const end = page * PAGE_SIZE;
        const items = list.slice(end - PAGE_SIZE, end);
        return Response.json({ items, next: end < list.length ? page + 1 : null } satisfies Page);
      }
      case "POST /api/todos": {
        const title = body?.title;
        if (typeof title !== "string" || !title) return refuse(400, "A to-do needs a title");
        if (list.some((each) => each.title === title)) {
          return refuse(409, "That is already on the list");
        }
        list.unshift({ id: list.length + 1, title, done: false });
        return Response.json(list[0], { status: 201 });
      }
      case "GET one":
        return Response.json(todo);
      case "PATCH one":
        if (typeof body?.done !== "boolean") return refuse(400, "done must be true or false");
        return Response.json(Object.assign(todo!, { done: body.done }));
      default:
        return refuse(404, "No such to-do");
    }
  };
}
