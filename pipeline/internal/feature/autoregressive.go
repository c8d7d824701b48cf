package feature

// autoregressive fits x(i) = a1 x(i-1) + ... + ap x(i-p) + noise to each channel by Burg's method.
func autoregressive(b *binding) (factory, error) {
	return fromAutoregression(b, func(dst, a []float64) { copy(dst, a) })
}

// cepstral gives the first coefficients of that model's cepstrum: ln 1/(1 - a1/z - a2/z² ...) = c1/z + c2/z² + ...
func cepstral(b *binding) (factory, error) {
	return fromAutoregression(b, func(c, a []float64) {
		for n := range c {
			c[n] = a[n]
			for k := range n {
				c[n] += float64(k+1) / float64(n+1) * c[k] * a[n-k-1]
			}
		}
	})
}

// fromAutoregression binds a feature that derives as many values as each channel's model has coefficients.
func fromAutoregression(b *binding, derive func(dst, a []float64)) (factory, error) {
	order := b.Int("order")
	b.numbered(order)
	return func() kernel {
		a, values := make([]float64, order), make([]float64, order)
		var forward, backward []float64
		return func(dst []float32, w *window) {
			for c := range w.channels {
				forward, backward = append(forward[:0], w.channel(c)...), append(backward[:0], w.channel(c)...)
				burg(a, forward, backward)
				derive(values, a)
				for k, value := range values {
					dst[k*w.channels+c] = float32(value)
				}
			}
		}
	}, nil
}

// burg fills a, given two copies of the signal that it turns into prediction errors.
// Once nothing is left to predict, the remaining coefficients are 0.
func burg(a, forward, backward []float64) {
	clear(a)
	exhausted := 1e-20 * dot(forward, forward)
	for m := range min(len(a), len(forward)-1) {
		forward, backward = forward[1:], backward[:len(backward)-1]
		power := dot(forward, forward) + dot(backward, backward)
		if power <= exhausted {
			return
		}
		k := 2 * dot(forward, backward) / power
		for i, f := range forward {
			forward[i], backward[i] = f-k*backward[i], backward[i]-k*f
		}
		for i, j := 0, m-1; i <= j; i, j = i+1, j-1 {
			a[i], a[j] = a[i]-k*a[j], a[j]-k*a[i]
		}
		a[m] = k
	}
}
