# Two operations of server.ts. `deno task openapi` writes generated.ts from this.
openapi: 3.1.0
info: { title: To-dos, version: "1" }
paths:
  /todos:
    post:
      requestBody:
        required: true
        content:
          application/json: { schema: { $ref: "#/components/schemas/Todo" } }
      responses:
        "201": { $ref: "#/components/responses/Todo" }
        "409": { $ref: "#/components/responses/Refusal" }
  /todos/{id}:
    get:
      parameters:
        - { name: id, in: path, required: true, schema: { type: integer } }
      responses:
        "200": { $ref: "#/components/responses/Todo" }
        "404": { $ref: "#/components/responses/Refusal" }
components:
  schemas:
    Todo:
      type: object
      required: [id, title, done]
      properties:
        id: { type: integer, readOnly: true }
        title: { type: string }
        done: { type: boolean, readOnly: true }
  responses:
    Todo:
      description: The to-do.
      content:
        application/json: { schema: { $ref: "#/components/schemas/Todo" } }
    Refusal:
      description: Why it cannot be done.
      content:
        application/json:
          schema: { type: object, required: [message], properties: { message: { type: string } } }
