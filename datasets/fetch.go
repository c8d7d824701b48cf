package datasets

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"myobench/datasets/internal/download"
	"myobench/datasets/internal/load"
	"myobench/internal/file/atomicfile"
	"myobench/internal/usage"
)

// FetchOptions adjust a download. The zero value is usable.
type FetchOptions struct {
	// URL replaces the set's own address, for a mirror. It may hold {n} as PublicSet.URL does.
	URL string
	// Force downloads a set again although a sound copy is there.
	Force bool
	// Progress is told the bytes received and expected; total is below 1 if it is not known.
	Progress func(done, total int64)
	// Retrying is told why an attempt failed, before the next one.
	Retrying func(error)
}

// Fetch downloads the set to its Path, unless a sound copy is there, and returns it loaded.
// The file appears only when it is whole and has been read as the right layout. Until then the download
// is kept beside it, and a later Fetch continues it. Of two at once, the second waits for the first.
func (p PublicSet) Fetch(ctx context.Context, options FetchOptions) (set *Dataset, downloaded bool, err error) {
	address := cmp.Or(options.URL, p.URL)
	if parsed, err := url.Parse(address); err != nil || parsed.Host == "" || parsed.Scheme != "http" && parsed.Scheme != "https" {
		return nil, false, usage.Errorf("--url %q must start with https:// or http://; a copy on disk needs no fetch: give its path to --data", address)
	}
	path, err := p.Path()
	if err != nil {
		return nil, false, err
	}
	if !options.Force {
		if set, err := p.check(ctx, path); err == nil {
			return set, false, nil
		}
	}
	folder, err := download.LockFolder(ctx, strings.TrimSuffix(path, ".zip")+".partial", options.Retrying)
	if err != nil {
		return nil, false, err
	}
	defer folder.Unlock()
	if folder.Waited && !options.Force {
		if set, err := p.check(ctx, path); err == nil {
			return set, false, nil
		}
	}
	client := download.Client{Progress: options.Progress, Retrying: options.Retrying}
	client.Verified = p.MD5 != "" && address == p.URL
	set, err = p.install(ctx, client, address, folder.Path, path)
	if err == nil {
		return set, true, nil
	}
	if folder.Keeps() {
		err = fmt.Errorf("%w\nWhat has come is kept in %s, where the next fetch goes on if it can", err, folder.Path)
	}
	switch {
	case ctx.Err() != nil:
		return nil, false, ctx.Err()
	case p.Parts > 0:
		return nil, false, fmt.Errorf("could not fetch %s: %w\nDownload %s by hand for n from 1 to %d (see %s), then give the folder of those zips to --data", p.Name, err, p.URL, p.Parts, p.Page)
	}
	return nil, false, fmt.Errorf("could not fetch %s: %w\nDownload %s by hand (see %s), then save it as %s or give its path to --data", p.Name, err, p.URL, p.Page, path)
}

// install downloads the set into dir, checks it, and moves it to path.
func (p PublicSet) install(ctx context.Context, client download.Client, address, dir, path string) (*Dataset, error) {
	arrived, err := p.get(ctx, client, address, dir)
	if err != nil {
		return nil, err
	}
	set, published, err := p.verify(ctx, arrived, address != p.URL)
	if err != nil {
		// Neither an interrupted check nor a fault in the published zip calls for another download.
		if ctx.Err() == nil && !published {
			err = errors.Join(err, download.ForgetAll(dir))
		}
		return nil, err
	}
	set.Files[0].Name = filepath.Base(path)
	if err := atomicfile.Rename(arrived, path); err != nil {
		return nil, err
	}
	_ = os.RemoveAll(dir) // The set is in place, whatever is left here.
	return set, nil
}

// verify is check after a comparison with the set's checksum, if it has one; published says that they agree.
// A mirror may have packed the set anew, so there a difference is only a warning.
func (p PublicSet) verify(ctx context.Context, path string, mirrored bool) (set *Dataset, published bool, err error) {
	var sum string
	if p.MD5 != "" {
		sum, err = download.MD5(ctx, path)
		if err != nil {
			return nil, false, err
		}
	}
	differs := !strings.EqualFold(sum, p.MD5)
	difference := fmt.Sprintf("what arrived has the MD5 %s, and the published zip has %s", sum, p.MD5)
	if differs && !mirrored {
		return nil, false, errors.New(difference)
	}
	set, err = p.check(ctx, path)
	if err == nil && differs {
		set.Warnings = slices.Insert(set.Warnings, 0, difference)
	}
	return set, p.MD5 != "" && !differs, err
}

// check reads every recording in a zip, which also verifies their checksums.
func (p PublicSet) check(ctx context.Context, path string) (*Dataset, error) {
	set, err := load.Files(ctx, path, Options{}.configure(path, false, new([]string)))
	switch {
	case err != nil:
		return nil, fmt.Errorf("what arrived is not that set (%w)", err)
	case set.Layout.Name != p.Name || len(set.Classes) == 0:
		return nil, errors.New("what arrived is not that set: its files have the layout " + set.Layout.Name)
	}
	return newDataset(p.Name, set), nil
}
