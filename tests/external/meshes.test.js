// three.js and the Khronos validator read our meshes.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import validator from "gltf-validator";
import { Triangle, Vector3 } from "three";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";
import { OBJLoader } from "three/addons/loaders/OBJLoader.js";
import { VRMLLoader } from "three/addons/loaders/VRMLLoader.js";
import { orogen } from "./support.js";

const loaders = {
  obj: (bytes) => new OBJLoader().parse(bytes.toString()),
  wrl: (bytes) => new VRMLLoader().parse(bytes.toString(), ""),
  glb: async (bytes) => (await new GLTFLoader().parseAsync(new Uint8Array(bytes).buffer, "")).scene,
};

function ramp(extension) {
  orogen("sample", "-e", "plus(X, multiply(10, Y))", "--size", "9x5", "--origin", "1,2", "-o", `map.${extension}`);
  return readFileSync(`map.${extension}`);
}

for (const [extension, load] of Object.entries(loaders)) {
  test(`a .${extension} has its corners at (x, h, y), and faces up`, async () => {
    const scene = await load(ramp(extension));
    scene.updateMatrixWorld();
    const mesh = scene.getObjectByProperty("isMesh", true);
    const geometry = (mesh.geometry.index ? mesh.geometry.toNonIndexed() : mesh.geometry).applyMatrix4(
      mesh.matrixWorld,
    );
    const vectors = (attribute) =>
      Array.from({ length: attribute.count }, (_, k) => new Vector3().fromBufferAttribute(attribute, k));
    const [points, normals] = [vectors(geometry.attributes.position), vectors(geometry.attributes.normal)];

    assert.equal(points.length, 3 * 2 * 8 * 4);
    for (const corner of [
      new Vector3(1, 21, 2),
      new Vector3(11, 31, 2),
      new Vector3(1, 121, 12),
      new Vector3(11, 131, 12),
    ]) {
      assert.ok(points.some((point) => point.equals(corner)));
    }
    const up = new Vector3(-1, 1, -10).normalize();
    for (let k = 0; k < points.length; k += 3) {
      assert.ok(new Triangle(...points.slice(k, k + 3)).getNormal(new Vector3()).distanceTo(up) < 1e-5);
    }
    assert.ok(normals.every((normal) => normal.distanceTo(up) < 1e-4));
    points.forEach((point, k) => {
      const south = extension === "glb" ? geometry.attributes.uv.getY(k) : 1 - geometry.attributes.uv.getY(k);
      assert.ok(Math.hypot(geometry.attributes.uv.getX(k) - (point.x - 1) / 10, south - (point.z - 2) / 10) < 1e-6);
    });
  });
}

test("a .glb passes the validator", async () => {
  const { issues } = await validator.validateBytes(new Uint8Array(ramp("glb")));
  // The UVs are for a texture that the user adds.
  assert.deepEqual(
    issues.messages.map(({ code, pointer }) => [code, pointer]),
    [["UNUSED_OBJECT", "/meshes/0/primitives/0/attributes/TEXCOORD_0"]],
  );
});

test("a coloured tile is valid, and its UVs are its part of the mosaic", async () => {
  orogen("sample", "-e", "x", "--size", "9", "--tiles", "2x2", "--colours", "-o", "tile.glb");
  const bytes = readFileSync("tile_x1_y0.glb");
  const { issues } = await validator.validateBytes(new Uint8Array(bytes));
  assert.equal(issues.numErrors + issues.numWarnings, 0);
  const { uv, color } = (await loaders.glb(bytes)).getObjectByProperty("isMesh", true).geometry.attributes;
  assert.deepEqual([...uv.array.slice(0, 2), ...uv.array.slice(-2)], [0.5, 0, 1, 0.5]);
  assert.notEqual(color.getX(0), color.getX(4));
});
