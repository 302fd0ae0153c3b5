import { button, h } from "./dom.js";

export function copyButton(label: string, text: () => string): HTMLElement {
  const element = button("copy", label, async () => {
    element.textContent = (await copy(text())) ? "Copied" : "The browser refused to copy";
    setTimeout(() => element.replaceChildren(label), 2000);
  });
  return element;
}

async function copy(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    // A page that is served over plain HTTP, as by many CI servers, has only the older way.
    const box = document.body.appendChild(h("textarea"));
    box.value = text;
    box.style.position = "fixed";
    box.select();
    const copied = document.execCommand("copy");
    box.remove();
    return copied;
  }
}
