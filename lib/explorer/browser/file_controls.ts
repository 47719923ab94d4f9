// Opens a chosen or dropped file, and shows the parts of the page that suit it.
import { InputError } from "../../check/errors.ts";
import { checkOpenable, type OpenedFile, openFile } from "../opened_file.ts";
import type { View } from "../view.ts";
import { find, notify, setAttribute, setText } from "./dom.ts";

async function read(files: readonly File[]): Promise<OpenedFile> {
  if (files.length > 1) throw new InputError(`${files.length} files were dropped; drop one at a time`);
  const [file] = files;
  checkOpenable(file.name, file.size);
  const buffer = await file.arrayBuffer().catch(() => {
    throw new InputError(`${file.name}: the browser cannot read it; is it a folder?`);
  });
  return openFile(file.name, new Uint8Array(buffer));
}

export function fileControls(onOpen: (file: OpenedFile) => void): (view: View) => void {
  async function take(files: FileList | null | undefined): Promise<void> {
    if (!files?.length) return;
    try {
      const file = await read([...files]);
      onOpen(file);
      if (file.warnings?.length) notify(`${file.name}: ${file.warnings.join("; ")}`);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      notify(`Nothing was opened. ${error.message}`);
    }
  }

  const input = find<HTMLInputElement>("#file"), target = find("#drop-target");
  find("#open-file").addEventListener("click", () => input.click());
  input.addEventListener("change", () => {
    void take(input.files);
    // The same file can then be chosen again after it was edited.
    input.value = "";
  });
  const holdsFiles = (event: DragEvent) => event.dataTransfer?.types.includes("Files");
  addEventListener("dragover", (event) => {
    if (!holdsFiles(event)) return;
    event.preventDefault();
    target.hidden = false;
  });
  target.addEventListener("dragleave", () => target.hidden = true);
  addEventListener("drop", (event) => {
    if (!holdsFiles(event)) return;
    event.preventDefault();
    target.hidden = true;
    void take(event.dataTransfer!.files);
  });

  return ({ file }) => {
    setAttribute(document.body, "data-source", !file ? "page" : file.model ? "model" : "scenario");
    setText(find("#file-name"), file?.name ?? "");
  };
}
