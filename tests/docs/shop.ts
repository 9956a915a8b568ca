const V1 = "https://shop.example/v1";

/** Stands in for the API that the docs' examples call. */
export function shop(): (request: Request) => Promise<Response> {
  const orders = [{ id: "7", item: "Tea" }, { id: "8", item: "Milk" }, { id: "9", item: "Bread" }];
  const refreshTokens = ["abc"];
  const refuse = (status: number, message: string): Response =>
    Response.json({ message }, { status });

  const events = (...data: string[]): Response =>
    new Response(data.map((each) => `data: ${each}\n\n`).join(""), {
      headers: { "content-type": "text/event-stream" },
    });

  function list(query: URLSearchParams): Response {
    const wanted = query.get("filter[item]");
    if (wanted) return Response.json(orders.filter(({ item }) => item === wanted));
    const page = Number(query.get("page") ?? 1);
    const headers = new Headers();
    if (page * 2 < orders.length) {
      // Whole, and then relative, as servers write either.
      headers.set("link", `<${page === 1 ? V1 : "/v1"}/orders?page=${page + 1}>; rel="next"`);
    }
    return Response.json(orders.slice(page * 2 - 2, page * 2), { headers });
  }

  return async (request) => {
    const { pathname, searchParams } = new URL(request.url);
    const order = orders.find(({ id }) => pathname === `/v1/orders/${id}`);
    switch (`${request.method} ${order ? "one" : pathname}`) {
      case "GET one":
        return Response.json(order);
      case "GET /v1/orders":
        return list(searchParams);
      case "POST /v1/orders": {
        const { item } = await request.json();
        if (!item) return Response.json({ item: "Name an item" }, { status: 422 });
        orders.push({ id: `${orders.length + 7}`, item });
        return Response.json(orders.at(-1), { status: 201 });
      }
      case "POST /v1/photos": {
        const isFile = (await request.formData()).get("photo") instanceof File;
        return isFile ? new Response(null, { status: 204 }) : refuse(400, "Send a file");
      }
      case "POST /v1/login": {
        const isRight = (await request.formData()).get("password") === "tea & jam";
        return isRight ? Response.json({ token: "abc" }) : refuse(401, "Wrong password");
      }
      case "POST /v1/token":
        return refreshTokens.length > 0
          ? Response.json(refreshTokens.pop())
          : refuse(401, "Already refreshed");
      case "GET /v1/me": {
        const isKnown = request.headers.get("authorization") === "Bearer abc";
        return isKnown ? Response.json({ name: "Ada" }) : refuse(401, "Sign in first");
      }
      case "GET /v1/events":
        return events("packed", "shipped");
      case "POST /v1/advice":
        return events('{"text":"Try"}', '{"text":" jasmine"}', "[DONE]");
      case "HEAD /v1/health":
        return new Response(null);
      default:
        return refuse(404, "No such order");
    }
  };
}
