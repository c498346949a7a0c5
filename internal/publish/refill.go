package publish

import (
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"

	"congener/internal/lists"
)

// refill publishes the new files in a folder that must stay where it is. It touches no foreign file.
//
// All old files leave before the first new one comes, so that the two are never mixed. The list of files is the first to
// leave and the last to come, so that the folder has a list only while it is whole. If it stops halfway, settle undoes it.
func (f *Folder) refill(building string) error {
	incoming, outgoing := f.Beside(incomingName), f.Beside(outgoingName)
	oldFiles, newFiles := filesAmong(f.path, f.own(f.path)), filesAmong(building, f.own(building))
	for _, name := range slices.Backward(oldFiles) {
		if err := f.move(filepath.Join(f.path, name), filepath.Join(outgoing, name)); err != nil {
			return notReplaceable(filepath.Join(f.path, name), err)
		}
	}
	syncFoldersOf(f.path, oldFiles)

	// The new name tells settle that the old files are all out.
	if err := os.Rename(building, incoming); err != nil {
		return err
	}
	syncFolders(f.work)
	for _, name := range newFiles {
		to := filepath.Join(f.path, name)
		if _, err := os.Lstat(to); err == nil {
			return inTheWay(to)
		}
		if err := f.move(filepath.Join(incoming, name), to); err != nil {
			return notReplaceable(to, err)
		}
	}
	syncFoldersOf(f.path, newFiles)
	return nil
}

func notReplaceable(name string, cause error) error {
	return fmt.Errorf("%s cannot be replaced; its folder must be writable for this user, and no mount point: %w", name, cause)
}

// settle ends a refill, wherever that stopped. It drops the old files if all the new ones are in, and else puts them back.
// Each step can be repeated, so that it may itself be cut short.
func (f *Folder) settle() error {
	incoming, outgoing := f.Beside(incomingName), f.Beside(outgoingName)
	if exists(incoming) {
		if isWhole := len(f.own(f.path)) > 0; isWhole {
			removeEmptyFolders(f.path, f.own(outgoing))
			if err := os.RemoveAll(outgoing); err != nil {
				return err
			}
		} else if err := f.withdraw(incoming); err != nil {
			return err
		}
		if err := os.RemoveAll(incoming); err != nil {
			return err
		}
	}
	for _, name := range filesAmong(outgoing, f.own(outgoing)) {
		if err := moveBeside(filepath.Join(outgoing, name), filepath.Join(f.path, name)); err != nil {
			return err
		}
	}
	return os.RemoveAll(outgoing)
}

// withdraw takes back the new files that a refill has moved into the published folder, and marks them all as unwanted.
func (f *Folder) withdraw(incoming string) error {
	newFiles := f.own(incoming)
	for _, name := range filesAmong(f.path, newFiles) {
		if exists(filepath.Join(incoming, name)) {
			continue // ours never left, so that file is someone else's
		}
		if err := move(filepath.Join(f.path, name), filepath.Join(incoming, name)); err != nil {
			return err
		}
	}
	// The folders that the old files return to must stay, with their owners and modes.
	stays := withParents(f.own(f.Beside(outgoingName)))
	removeEmptyFolders(f.path, lists.Filter(newFiles, func(name string) bool { return !stays[path.Dir(name)] }))
	// Were it deleted under its present name, a file that is gone would look like one that was moved.
	return os.Rename(incoming, f.Beside(buildingName))
}
