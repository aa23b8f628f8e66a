(() => {
  const root = document.documentElement;
  document.querySelector('.tools').hidden = false;
  document.querySelector('#theme').onclick = () => {
    const dark = root.style.colorScheme ? root.style.colorScheme === 'dark' : matchMedia('(prefers-color-scheme: dark)').matches;
    root.style.colorScheme = dark ? 'light' : 'dark';
  };
  let folded = false;
  document.querySelector('#fold')?.addEventListener('click', e => {
    folded = !folded;
    for (const code of document.querySelectorAll('details.code')) code.open = !folded;
    e.target.textContent = folded ? 'Unfold the code' : 'Fold the code';
  });
  const links = [...document.querySelectorAll('nav a')].map(link => ({link, heading: document.getElementById(decodeURIComponent(link.hash.slice(1)))}));
  addEventListener('scroll', () => {
    const current = links.findLast(({heading}) => innerHeight / 3 > heading?.getBoundingClientRect().top);
    for (const entry of links) entry.link.ariaCurrent = entry === current ? 'location' : null;
  }, {passive: true});
})();
