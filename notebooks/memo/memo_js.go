package memo

// Do returns compute's result. A browser has no disk, so nothing is kept.
func Do[T any](compute func() (T, error), _ ...any) (T, error) { return compute() }
