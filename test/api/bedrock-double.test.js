import {
  ApplyGuardrailCommand,
  BedrockRuntimeClient,
  ConverseCommand,
  ConverseStreamCommand,
} from "@aws-sdk/client-bedrock-runtime";
import { NodeHttpHandler } from "@smithy/node-http-handler";
import { afterAll, expect, test } from "vitest";
import { AWS, MODEL_ID, startBedrock } from "../support/bedrock-double.js";

// The double is only worth trusting if the official SDK agrees with it.
const bedrock = await startBedrock();
afterAll(bedrock.close);

const connection = {
  endpoint: bedrock.url,
  requestHandler: new NodeHttpHandler(),
  maxAttempts: 1,
  authSchemePreference: ["sigv4"],
  useFipsEndpoint: false,
  useDualstackEndpoint: false,
  defaultsMode: "standard",
};
const sdk = (overrides = {}) =>
  new BedrockRuntimeClient({ ...connection, region: AWS.region, credentials: { ...AWS }, ...overrides });
const hello = { modelId: MODEL_ID, messages: [{ role: "user", content: [{ text: "Grüß dich" }] }] };

test("accepts the SDK's signature, and the SDK reads its reply", async () => {
  bedrock.answer("Hello");
  const reply = await sdk().send(new ConverseCommand(hello));
  expect(reply).toMatchObject({
    output: { message: { content: [{ text: "Hello" }] } },
    stopReason: "end_turn",
    usage: { outputTokens: 20 },
  });
  expect(bedrock.calls[0].model).toBe(MODEL_ID);
});

test.each([
  ["secret", { credentials: { ...AWS, secretAccessKey: "wrong" } }],
  ["session token", { credentials: { ...AWS, sessionToken: undefined } }],
  ["region", { region: "us-east-1" }],
])("refuses the wrong %s", async (_, overrides) => {
  await expect(sdk(overrides).send(new ConverseCommand(hello))).rejects.toMatchObject({
    name: "InvalidSignatureException",
  });
});

test("its errors are the SDK's typed ones", async () => {
  bedrock.answer({ error: "ThrottlingException", status: 429 });
  await expect(sdk().send(new ConverseCommand(hello))).rejects.toMatchObject({
    name: "ThrottlingException",
    $fault: "client",
  });
});

async function streamed() {
  let text = "";
  for await (const event of (await sdk().send(new ConverseStreamCommand(hello))).stream)
    text += event.contentBlockDelta?.delta.text ?? event.messageStop?.stopReason ?? "";
  return text;
}

test("the SDK reads its stream, and an exception in the middle of one", async () => {
  bedrock.answer("Grüß dich auch. ", { text: "Half a", breaks: "modelStreamErrorException" });
  expect(await streamed()).toBe("Grüß dich auch. end_turn");
  await expect(streamed()).rejects.toMatchObject({ name: "ModelStreamErrorException" });
});

test("the SDK reads its guardrail's verdict", async () => {
  const content = [{ text: { text: "Ask Ingrid." } }];
  const verdict = await sdk().send(
    new ApplyGuardrailCommand({ guardrailIdentifier: "gr1", guardrailVersion: "2", source: "OUTPUT", content }),
  );
  expect(verdict).toMatchObject({
    action: "GUARDRAIL_INTERVENED",
    outputs: [{ text: "Ask {NAME}." }],
    assessments: [{ sensitiveInformationPolicy: { piiEntities: [{ action: "ANONYMIZED" }] } }],
  });
});
