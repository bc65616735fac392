// Back may bring a page out of the browser's memory whatever its headers say, with the counts that it had.
addEventListener('pageshow', ({ persisted }) => persisted && location.reload())
