# Streams, choices of content type, and bodies that are more than one kind.
openapi: 3.1.0
info: { title: Media, version: "1" }
paths:
  /events:
    get:
      responses:
        "200":
          content:
            text/event-stream: { schema: { $ref: "#/components/schemas/Chunk" } }
    post:
      requestBody:
        required: true
        content:
          application/json: { schema: { $ref: "#/components/schemas/Chunk" } }
      responses:
        "200":
          content:
            application/json: { schema: { type: integer } }
            application/x-ndjson: { schema: { $ref: "#/components/schemas/Chunk" } }
  /envelopes:
    get:
      responses:
        "200":
          content:
            text/event-stream:
              schema:
                required: [event, data]
                properties:
                  event: { type: string }
                  data: { $ref: "#/components/schemas/Chunk" }
  /lists:
    get:
      responses:
        "200":
          content:
            text/event-stream:
              schema: { type: array, items: { $ref: "#/components/schemas/Chunk" } }
  /choice:
    patch:
      requestBody:
        required: true
        content:
          application/json: { schema: { $ref: "#/components/schemas/Chunk" } }
          application/merge-patch+json: { schema: { $ref: "#/components/schemas/Chunk" } }
          application/x-www-form-urlencoded: { schema: { $ref: "#/components/schemas/Chunk" } }
          application/x-amz-json-1.1: { schema: { $ref: "#/components/schemas/Chunk" } }
          text/plain: { schema: { type: string } }
          image/*: { schema: { type: string, format: binary } }
      responses:
        "204": { description: Changed }
  /word:
    get:
      responses:
        "200":
          content:
            application/json: { schema: { type: [string, "null"] } }
  /anything:
    get:
      responses:
        "200":
          content:
            application/json: { schema: {} }
  /video:
    get:
      responses:
        "200":
          content:
            video/mp4: { schema: { type: string, format: binary } }
            application/json: { schema: { type: string } }
  /bytes:
    get:
      responses:
        "200":
          content:
            "*/*": { schema: { type: string, format: byte } }
  /amz:
    post:
      requestBody:
        required: true
        content: &amz
          application/x-amz-json-1.1: { schema: { $ref: "#/components/schemas/Chunk" } }
      responses:
        "200": { content: *amz }
        "400": { content: *amz }
  /sdp:
    post:
      requestBody:
        required: true
        content: &sdp
          application/sdp: { schema: { type: string } }
      responses:
        "200": { content: *sdp }
components:
  schemas:
    Chunk:
      type: object
      required: [word]
      properties: { word: { type: string } }
