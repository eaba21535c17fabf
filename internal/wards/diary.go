package wards

import (
	"context"
	"errors"
	"fmt"

	"github.com/rosterd/rosterd/internal/store"
)

// Diary returns what a doctor has entered. A predecessor's under the same id is not theirs.
func (s *Service) Diary(ctx context.Context, ward string, doctor Person) (store.Diary, error) {
	record, err := s.diaryRecord(ctx, ward, doctor)
	record.Value.Person = doctor.stored()
	return record.Value, err
}

// diaryRecord finds a doctor's diary, or a free key for it. It is filed under their
// id, unless that has changed since or was a colleague's before.
func (s *Service) diaryRecord(ctx context.Context, ward string, doctor Person) (store.Keyed[store.Diary], error) {
	key := store.DiaryKey(ward, doctor.ID)
	record, err := key.Get(ctx, s.Store)
	if err != nil || doctor.is(record.Value.Person) {
		return store.Keyed[store.Diary]{Key: key, Record: record}, err
	}
	all, err := s.Store.Diaries(ctx, ward)
	taken := map[store.Key[store.Diary]]bool{}
	for _, other := range all {
		if doctor.is(other.Value.Person) {
			return other, nil
		}
		taken[other.Key] = true
	}
	for k := 2; taken[key]; k++ {
		key = store.DiaryKey(ward, fmt.Sprintln(doctor.ID, k))
	}
	return store.Keyed[store.Diary]{Key: key}, err
}

// errNoChange ends the change of a diary without a write.
var errNoChange = errors.New("nothing has changed")

func (s *Service) changeDiary(ctx context.Context, ward string, doctor Person, change func(*store.Diary) error) error {
	for {
		record, err := s.diaryRecord(ctx, ward, doctor)
		record.Value.Person = doctor.stored()
		if err == nil {
			err = change(&record.Value)
		}
		if err == nil {
			_, err = record.Key.Put(ctx, s.Store, record.Value, record.Version)
		}
		switch {
		case errors.Is(err, errNoChange):
			return nil
		case !errors.Is(err, store.ErrConflict):
			return err
		}
	}
}

// diaries returns all of a ward's diaries.
func (s *Service) diaries(ctx context.Context, ward string) (diaries, error) {
	records, err := s.Store.Diaries(ctx, ward)
	var all diaries
	for _, record := range records {
		all = append(all, record.Value)
	}
	return all, err
}

type diaries []store.Diary

// of returns a doctor's diary, which may be empty.
func (all diaries) of(doctor Person) store.Diary {
	for _, diary := range all {
		if doctor.is(diary.Person) {
			return diary
		}
	}
	return store.Diary{}
}
