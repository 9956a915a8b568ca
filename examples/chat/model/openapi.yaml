openapi: 3.2.0
info: { title: A stand-in for a language model, version: "1" }
paths:
  /completions:
    post:
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [prompt]
              properties:
                prompt: { type: string }
      responses:
        "200":
          description: The reply, a word at a time.
          content:
            text/event-stream:
              itemSchema:
                properties:
                  data:
                    contentMediaType: application/json
                    contentSchema:
                      type: object
                      required: [word]
                      properties:
                        word: { type: string }
