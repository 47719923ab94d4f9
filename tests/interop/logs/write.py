"""Writes one small series in every form that NumPy and SciPy can give it, and the same numbers as expected.json.

Every number is a small whole one, so that each numeric type holds it exactly. write.m makes the same series.
"""
import json
import pickle

import numpy as np
import scipy.io
import scipy.sparse

N, m, n = 5, 3, 2
k = np.arange(N)
H = (np.arange(m * n).reshape(m, n) + k[:, None, None]) % 4 + 1.0
R = np.array([np.diag([1.0, 2, 3]) + e * np.eye(m) for e in k])
Pbar = np.array([[[4.0 + e, 1], [1, 3]] for e in k])
z = 3.0 * k[:, None] + np.arange(m)
xbar = k[:, None] + np.arange(n) * 1.0
labels = ["G01", "höhe", "b", "east", "north"]
log = dict(t=10.0 * k, H=H, R=R, Pbar=Pbar, z=z, xbar=xbar)
epochs = [{**{key: value[e] for key, value in log.items()}, "labels": labels} for e in k]


def dump(name, value):
    with open(name, "w") as file:
        json.dump(value, file, default=lambda array: array.tolist())


dump("expected.json", epochs)
dump("same-arrays.json", {**log, "labels": labels})
np.savez("same-plain.npz", labels=labels, unused=np.array([{}], dtype=object), **log)
np.savez_compressed("same-compressed.npz", labels=[labels] * N, **log)
np.savez("same-fortran.npz", labels=np.asfortranarray([labels] * N), **{a: np.asfortranarray(b) for a, b in log.items()})
np.savez("same-bytes.npz", labels=[label.encode() for label in labels], **log)
for kind in "f2 f4 >f4 >f8 i1 u1 i2 >u2 i4 >i4 u4 i8 >u8".split() + (["g"] if np.finfo("g").nmant == 63 else []):
    np.savez(f"same-{kind.replace('>', 'big-')}.npz", labels=labels, **{a: b.astype(kind) for a, b in log.items()})
np.savez("same-aliases.npz", time=(10_000 * k).astype("datetime64[ms]"), H=H, R=np.einsum("kii->ki", R), P_prior=Pbar,
         z=z[:, :, None], x_prior=xbar[:, None, :], x=xbar + 1, P=Pbar / 2, labels=labels[:m], states=labels[m:])
records = np.zeros(N, np.dtype([("flag", "u1")] + [(a, "f8", b.shape[1:]) for a, b in log.items()] + [("labels", "U5", 5)], align=True))
for key, value in {**log, "labels": labels}.items():
    records[key] = value
np.savez("same-records.npz", log=records)
np.save("same-records.npy", records)

last = {**{a: np.moveaxis(b, 0, -1) for a, b in log.items()}, "labels": np.array(labels, dtype=object)}
scipy.io.savemat("same-scipy.mat", last)
scipy.io.savemat("same-scipy-compressed.mat", {**last, "labels": labels}, do_compression=True)
scipy.io.savemat("same-scipy-first.mat", {**log, "labels": last["labels"]})
scipy.io.savemat("same-scipy-structs.mat", {"log": [{**e, "H": scipy.sparse.csc_matrix(e["H"])} for e in epochs]})

np.savez("refused-pickle.npz", **{**log, "z": np.array([row[:e % 3 + 1] for e, row in enumerate(z)], dtype=object)})
np.savez("refused-pickle-dict.npz", log)
np.savez("refused-complex.npz", **{**log, "R": R + 0j})
with open("refused-pickle.pkl", "wb") as file:
    pickle.dump(log, file)
