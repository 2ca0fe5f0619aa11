/** Runs in the page. It waits until nothing has been loading for a few frames, since one answer may start the next request. */
export async function untilCalm() {
  for (let calm = 0; calm < 5;) {
    await new Promise(requestAnimationFrame);
    calm = !document.querySelector('main') || document.querySelector('[aria-busy=true], .plot:empty') ? 0 : calm + 1;
  }
}
