use super::*;
use crate::program::BinaryOp;
use crate::runtime::{Random, dynamic};

fn heap() -> Heap {
    Heap::new(Control::default())
}

fn used_bytes(heap: &Heap) -> usize {
    heap.allocator.used_bytes()
}

#[test]
fn appended_arrays_behave_as_copies() {
    let mut random = Random::new(1);
    let mut heap = heap();
    let mut arrays = vec![(heap.new_array(&[]).unwrap().handle().unwrap(), Vec::new())];
    for step in 0..20_000 {
        // Mostly the newest, so that chains grow.
        let oldest = if random.unit() < 0.9 { arrays.len() - 1 } else { 0 };
        let chosen = random.between(oldest as i64, arrays.len() as i64 - 1) as usize;
        let (array, model) = &mut arrays[chosen];
        match random.between(0, 99) {
            0..40 => {
                let longer = heap.append(*array, Value::Int(step)).unwrap().handle().unwrap();
                let longer_model = [model.as_slice(), &[Value::Int(step)]].concat();
                arrays.push((longer, longer_model));
            }
            40..80 if !model.is_empty() => {
                let position = random.between(0, model.len() as i64 - 1) as usize;
                heap.array_set(*array, position, Value::Int(step)).unwrap();
                model[position] = Value::Int(step);
            }
            80 => {
                let [start, end] = [(); 2].map(|()| random.between(0, 1) as usize);
                let end = model.len().saturating_sub(end);
                let positions = start.min(end)..end;
                let part = heap.subarray(*array, positions.clone()).unwrap().handle().unwrap();
                let part_model = model[positions].to_vec();
                arrays.push((part, part_model));
            }
            99 => {
                arrays.drain(..arrays.len() / 2);
                heap.collect(arrays.iter().map(|(array, _)| Some(*array))).unwrap();
            }
            _ => assert_eq!(heap.array(*array).unwrap().to_vec(), *model),
        }
    }
}

#[test]
fn an_empty_subarray_can_be_appended_to_twice() {
    let mut heap = heap();
    let one = heap.new_array(&[Value::Null]).unwrap().handle().unwrap();
    let empty = heap.subarray(one, 0..0).unwrap().handle().unwrap();
    let longer = [1, 2].map(|n| (n, heap.append(empty, Value::Int(n)).unwrap().handle().unwrap()));
    for (n, array) in longer {
        assert_eq!(heap.array(array).unwrap().to_vec(), [Value::Int(n)]);
    }
}

#[test]
fn appending_and_writing_in_a_loop_allocates_in_proportion() {
    let mut heap = heap();
    let mut array = heap.new_array(&[]).unwrap().handle().unwrap();
    for step in 0..10_000 {
        array = heap.append(array, Value::Null).unwrap().handle().unwrap();
        heap.array_set(array, step / 2, Value::Null).unwrap();
    }
    assert!(used_bytes(&heap) < 10_000 * 250, "{} bytes", used_bytes(&heap));
}

#[test]
fn cycles_are_collected_and_stale_roots_are_ignored() {
    let mut heap = heap();
    let ring = heap.new_array(&[Value::Null]).unwrap();
    dynamic::set_index(ring, Value::Int(0), ring, &mut heap).unwrap();
    heap.collect([ring.handle()].into_iter()).unwrap();
    assert_eq!(used_bytes(&heap), 48);
    heap.collect(std::iter::empty()).unwrap();
    heap.collect([ring.handle(), Some(Handle::new(99_999))].into_iter()).unwrap();
    assert_eq!(used_bytes(&heap), 0);
}

#[test]
fn strings_that_share_text_keep_their_own_ends() {
    let mut heap = heap();
    let mut string = |text: &str| heap.new_str(text.into()).unwrap().handle().unwrap();
    let stem = "é".repeat(40);
    let (base, x, y) = (string(&stem), string("x"), string("y"));
    let with_x = heap.concatenate(base, x).unwrap();
    let with_y = heap.concatenate(base, y).unwrap();
    assert_eq!(heap.str(base), stem);
    heap.collect([Some(with_x), Some(with_y)].into_iter()).unwrap();
    assert_eq!([heap.str(with_x), heap.str(with_y)], [stem.clone() + "x", stem + "y"]);
    for (position, expected) in [(40, "x"), (3, "é"), (40, "x"), (41, "")] {
        let character = heap.character(with_x, position).unwrap().handle().unwrap();
        assert_eq!(heap.str(character), expected);
    }
}

#[test]
fn a_short_text_has_one_handle_however_it_is_made() {
    let mut heap = heap();
    let letters = "ab\0\0defghijklmnopqrstuvwxyz0123\0";
    for end in 0..=letters.len() {
        for cut in 0..=end {
            let [left, right, whole] = [0..cut, cut..end, 0..end]
                .map(|part| heap.new_str(letters[part].into()).unwrap().handle().unwrap());
            assert_eq!(heap.concatenate(left, right), Ok(whole));
            assert_eq!(heap.str(whole), &letters[..end]);
        }
    }
}

#[test]
fn long_hashes_keep_their_order_and_find_keys_by_content() {
    let mut heap = heap();
    let hash = heap.new_hash(&[]).unwrap().handle().unwrap();
    for number in (0..100).chain(0..100) {
        let key = heap.new_str(number.to_string()).unwrap();
        heap.hash_set(hash, key, Value::Int(number)).unwrap();
    }
    assert!(
        heap.hash_entries(hash).unwrap().iter().map(|entry| entry[1]).eq((0..100).map(Value::Int))
    );
    assert_eq!(heap.hash_get(hash, Value::Int(7)), Ok(None));
}

#[test]
fn hashes_behave_as_copies_through_deletions_and_collections() {
    let mut random = Random::new(2);
    let mut heap = heap();
    let key = |number: i64, heap: &mut Heap| match number % 4 {
        0 => Value::Int(number),
        1 => heap.new_str(format!("{number:40}")).unwrap(),
        _ => heap.new_str(number.to_string()).unwrap(),
    };
    let mut hashes = vec![(heap.new_hash(&[]).unwrap().handle().unwrap(), Vec::new())];
    for step in 0..60_000 {
        let oldest = if random.unit() < 0.98 { hashes.len() - 1 } else { 0 };
        let chosen = random.between(oldest as i64, hashes.len() as i64 - 1) as usize;
        let ((hash, model), number) =
            (&mut hashes[chosen], random.between(0, 2 + step % 3_000 / 20));
        let (wanted, place) =
            (key(number, &mut heap), model.iter().position(|&(it, _)| it == number));
        match random.between(0, 299) {
            0..120 => {
                // An object, which the collector must keep.
                let value = heap.new_array(&[Value::Int(step)]).unwrap();
                heap.hash_set(*hash, wanted, value).unwrap();
                match place {
                    Some(place) => model[place].1 = step,
                    None => model.push((number, step)),
                }
            }
            120..200 => {
                let rest = model.iter().copied().filter(|&(it, _)| it != number).collect();
                let remnant = heap.delete(*hash, wanted).unwrap().handle().unwrap();
                hashes.push((remnant, rest));
            }
            200 => {
                hashes.drain(..hashes.len() / 2);
                heap.collect(hashes.iter().map(|(hash, _)| Some(*hash))).unwrap();
            }
            201 => {
                let entries: Vec<_> = heap.hash_entries(*hash).unwrap().iter().collect();
                assert_eq!(entries.len(), model.len());
                for ([found, _], &(number, _)) in entries.into_iter().zip(model.iter()) {
                    let verdict =
                        dynamic::binary(BinaryOp::Eq, found, key(number, &mut heap), &mut heap);
                    assert_eq!(verdict, Ok(Value::Bool(true)));
                }
            }
            _ => {
                let found = heap.hash_get(*hash, wanted).unwrap().and_then(Value::handle);
                let found = found.and_then(|array| heap.array(array).unwrap().get(0));
                assert_eq!(found, place.map(|place| Value::Int(model[place].1)));
                assert_eq!(heap.len(*hash), model.len());
            }
        }
    }
}

#[test]
fn every_character_of_a_long_text_is_found_in_any_order() {
    let (mut random, mut heap) = (Random::new(3), heap());
    let letters: Vec<_> =
        (0..500).map(|_| ['a', 'é', '€', '🎨'][random.between(0, 3) as usize]).collect();
    let string = heap.new_str(letters.iter().collect()).unwrap().handle().unwrap();
    for _ in 0..2_000 {
        let position = random.between(0, 498) as usize;
        let one = heap.character(string, position).unwrap().handle().unwrap();
        assert_eq!(heap.str(one), letters[position].to_string());
        let two = heap.substring(string, position..position + 2).unwrap().handle().unwrap();
        assert_eq!(heap.str(two), letters[position..position + 2].iter().collect::<String>());
    }
}

#[test]
fn values_keep_their_kinds_and_payloads_in_the_heap() {
    let mut heap = heap();
    let image = heap.new_image(Arc::new(Image::new(1, 1)));
    let objects = [heap.new_str("é".into()), heap.new_array(&[]), heap.new_hash(&[])];
    let others = [heap.new_closure(FunctionId(1), &[]), image, heap.new_cell(Value::Null)];
    let mut values = vec![Value::Unset, Value::Null, Value::Bool(true), Value::Int(-1)];
    values.extend([Value::Float(0.5), Value::Builtin(crate::program::HostId(3))]);
    values.extend(objects.into_iter().chain(others).map(Result::unwrap));
    let array = heap.new_array(&values).unwrap().handle().unwrap();
    assert_eq!(heap.array(array).unwrap().to_vec(), values);
}

#[test]
fn deep_and_shared_values_compare_without_recursion_or_blow_up() {
    let mut heap = heap();
    let mut tower = |leaf| (0..100_000).fold(leaf, |inner, _| heap.new_array(&[inner; 2]).unwrap());
    let [one, float_one, two] = [Value::Int(1), Value::Float(1.0), Value::Int(2)].map(&mut tower);
    assert_eq!(dynamic::binary(BinaryOp::Eq, one, float_one, &mut heap), Ok(Value::Bool(true)));
    assert_eq!(dynamic::binary(BinaryOp::Eq, one, two, &mut heap), Ok(Value::Bool(false)));
}

#[test]
fn the_memory_limit_stops_a_growing_string() {
    let mut heap = Heap::new(Control::new(1 << 20));
    let mut string = heap.new_str("ab".into());
    while let Ok(Value::Str(handle)) = string {
        string = heap.concatenate(handle, handle).map(Value::Str);
    }
    assert_eq!(string.unwrap_err().code(), crate::codes::OUT_OF_MEMORY);
}
