package publish

import (
	"io/fs"
	"os"
	"path/filepath"
)

const (
	// keptMode is what a folder's successor inherits.
	keptMode = fs.ModePerm | fs.ModeSetgid | fs.ModeSticky
	// ownerAccess and groupAccess let a folder's owner, or its group, list, enter and change it.
	ownerAccess fs.FileMode = 0o700
	groupAccess fs.FileMode = 0o070
)

// owner is the user and the group of a file. It is zero on a system that has none.
type owner struct{ user, group int }

// unchanged tells os.Lchown to leave the user or the group as it is.
const unchanged = -1

// copyAccess gives a new folder the group, the mode and the access lists of another, except that its owner may always
// write to it. It reports no errors, since some file systems have none of these; takeOver checks what came of it.
func copyAccess(original, successor string) {
	want, errWant := os.Lstat(original)
	got, errGot := os.Lstat(successor)
	if errWant != nil || errGot != nil || !want.IsDir() {
		return
	}
	if group := ownerOf(want).group; group != ownerOf(got).group {
		_ = os.Lchown(successor, unchanged, group)
	}
	copyAccessLists(original, successor)
	// A needless change would cost the setgid bit, if the folder has inherited a group that this user is not in.
	mode := want.Mode()&keptMode | ownerAccess
	if now, err := os.Lstat(successor); err == nil && now.Mode()&keptMode != mode {
		_ = os.Chmod(successor, mode)
	}
}

// predatesGroup reports whether a subfolder was made before its parent got the setgid bit, and has no group of its own.
// Its successor takes the parent's group, as any new folder would.
func predatesGroup(subfolder string) bool {
	info, err := os.Lstat(subfolder)
	parent, errParent := os.Lstat(filepath.Dir(subfolder))
	if err != nil || errParent != nil {
		return false
	}
	return handsDownGroup(parent) && !handsDownGroup(info) && ownerOf(info).group == os.Getegid()
}

// handsDownGroup reports whether what is made in a folder gets the folder's group.
func handsDownGroup(folder fs.FileInfo) bool { return folder.Mode()&fs.ModeSetgid != 0 }

// makeFolders makes the new folder, with the subfolders of the named files.
// Each gets the access of the one that it succeeds while it is still empty, so that its files inherit from it.
func (f *Folder) makeFolders(building string, names []string) error {
	if err := os.MkdirAll(building, fs.ModePerm); err != nil {
		return err
	}
	copyAccess(f.path, building)
	for _, name := range foldersOf(names) {
		original, successor := filepath.Join(f.path, name), filepath.Join(building, name)
		if err := os.Mkdir(successor, fs.ModePerm); err != nil {
			return err
		}
		if !predatesGroup(original) {
			copyAccess(original, successor)
			continue
		}
		// The group is the parent's, but a subfolder that was private stays so.
		if info, err := os.Lstat(original); err == nil {
			_ = os.Chmod(successor, info.Mode()&keptMode|ownerAccess|fs.ModeSetgid) // some file systems have no modes
		}
	}
	return nil
}

// takeOver gives a folder's successor the same user, which only root can do for another's folder. It reports whether
// the successor can stand in for the original: nobody loses access, and the original can be emptied afterwards.
// The argument isOurs means that runs write into the folder.
func takeOver(original, successor string, isOurs bool) bool {
	want, errWant := os.Lstat(original)
	got, errGot := os.Lstat(successor)
	if errWant != nil || errGot != nil {
		return false
	}
	inheritsGroup := isOurs && predatesGroup(original)
	if ownerOf(want).group != ownerOf(got).group && !inheritsGroup {
		return false
	}
	user := ownerOf(want).user
	if user == ownerOf(got).user || os.Lchown(successor, user, unchanged) == nil {
		return true
	}
	// Where the members of a group take turns to run, it does not matter which of them owns the results.
	isShared := want.Mode()&groupAccess == groupAccess && want.Mode()&fs.ModeSticky == 0
	return isOurs && isShared && isWritable(original)
}

// Reuse gives a published file a second name, in the folder that is being built. It reports false if the file must be
// written again: if it cannot be linked, or lacks the group that a new file would get there.
func Reuse(published, name string) bool {
	file, errFile := os.Lstat(published)
	folder, errFolder := os.Lstat(filepath.Dir(name))
	if errFile != nil || errFolder != nil {
		return false
	}
	if handsDownGroup(folder) && ownerOf(folder).group != ownerOf(file).group {
		return false
	}
	return os.Link(published, name) == nil
}
