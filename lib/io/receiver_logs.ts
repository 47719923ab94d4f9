// Receivers' binary logs. They are only recognised, so that the user can be told how to convert them. A log may start
// in the middle of a message or with lines of text, so any one message with a right checksum gives it away.

/** A cyclic redundancy check of `bits` bits, most significant first, from zero. */
function crc(bytes: Uint8Array, bits: number, polynomial: number): number {
  let sum = 0;
  for (const byte of bytes) {
    sum ^= byte << (bits - 8);
    for (let i = 0; i < 8; i++) sum = (sum << 1) ^ (sum >> (bits - 1) ? polynomial : 0);
  }
  return sum;
}

function isUbx(bytes: Uint8Array): boolean {
  const end = 6 + bytes[4] + 256 * bytes[5];
  let [a, b] = [0, 0];
  for (const byte of bytes.subarray(2, end)) [a, b] = [(a + byte) & 255, (b + a + byte) & 255];
  return bytes[end] === a && bytes[end + 1] === b;
}

function isRtcm3(bytes: Uint8Array): boolean {
  const length = 256 * bytes[1] + bytes[2] + 6;
  return bytes[1] < 4 && length <= bytes.length && crc(bytes.subarray(0, length), 24, 0x1864cfb) === 0;
}

function isSbf(bytes: Uint8Array): boolean {
  const length = bytes[6] + 256 * bytes[7];
  return length >= 8 && length % 4 === 0 && length <= bytes.length &&
    crc(bytes.subarray(4, length), 16, 0x11021) === bytes[2] + 256 * bytes[3];
}

const FORMATS = [
  { title: "a u-blox UBX log", sync: [0xb5, 0x62], startsMessage: isUbx, options: "-r ubx" },
  // RTCM has no week number.
  { title: "an RTCM 3 log", sync: [0xd3], startsMessage: isRtcm3, options: "-r rtcm3 -tr YYYY/MM/DD 12:00:00" },
  { title: "a Septentrio SBF log", sync: [0x24, 0x40], startsMessage: isSbf, options: "-r sbf" },
];

/** If the file `name` that begins with `head` is a receiver's log: what it is, and the command that converts it. */
export function describeReceiverLog(head: Uint8Array, name = "FILE"): string | undefined {
  const format = FORMATS.find(({ sync: [first, second], startsMessage }) => {
    for (let at = -1; (at = head.indexOf(first, at + 1)) >= 0;) {
      if ((second === undefined || head[at + 1] === second) && startsMessage(head.subarray(at))) return true;
    }
    return false;
  });
  if (!format) return undefined;
  const path = /^[\w./\\:-]+$/.test(name) ? name : /^[^"$`!]*$/.test(name) ? `"${name}"` : "FILE";
  const date = format.options.includes("YYYY") ? ", giving the day of the recording" : "";
  return `${format.title}; convert it to RINEX with RTKLIB${date}: ` +
    `convbin ${format.options} -od -os -oi -o converted.obs -n converted.nav ${path}`;
}
